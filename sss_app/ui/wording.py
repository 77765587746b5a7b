"""Credits, names and numbers that several pages put in the same words."""

ADAPTIVE_CREDIT = (
    "The adaptive solver is EM-VAMP (Fletcher and Schniter, 2016), checked by a search over supports (after Soussen "
    "and others, 2011) and, in doubt, by a plain ℓ1 fit; combining them, and reading VAMP as an adaptive SSS, is ours."
)
PICTURE_CREDIT = (
    "Total variation is solved by Chambolle and Pock's iteration. The patch prior starts from its answer, and puts Yu "
    "and Sapiro's DCT denoising inside the plug-and-play ADMM of Venkatakrishnan, Bouman and Wohlberg."
)
MATRIX_NAMES = {
    "gaussian": "Gaussian",
    "bernoulli": "Random ±1",
    "dct": "Partial DCT",
    "regular": "Regular samples",
    "blur": "Blur",
}
AMPLITUDE_NAMES = {"sign": "±1", "uniform": "Uniform", "gaussian": "Gaussian"}


def error_text(error: float) -> str:
    """A relative error as a person would say it."""
    if error < 1e-4:
        return f"{error:.0e}" if error else "0"
    if error >= 1e4:
        return "over 1,000,000%"
    return f"{error:,.0%}" if error >= 0.1 else f"{100 * error:.2g}%"
