"""`fill_in`: the missing samples of a signal, by whichever basis or interpolation best predicts held-back ones."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from ..linalg.arrays import Array
from ..printing import Brief
from .frames import frames_for
from .holding_back import gaps_of, hold_back, regular_spacing
from .predicting import INTERPOLATIONS, interpolate, sparse_fit
from .timeline import on_a_grid

if TYPE_CHECKING:
    import plotly.graph_objects as go

FEWEST_KNOWN = 8

_MOST_ROUNDS, _SAMPLES_IN_ALL_ROUNDS = 6, 12_000


@dataclass(frozen=True, eq=False, repr=False)
class Filled(Brief):
    """A signal with its gaps filled, as `fill_in` returns it.

    Attributes
    ----------
    values : ndarray
        The whole signal in order of time, with its known samples unchanged.
    times : ndarray
        The time of each value, including any that were absent from the grid. Without given times it is 0, 1, 2 and so
        on.
    filled : ndarray of bool
        True where the sample was missing.
    basis : str or None
        The basis that filled the gaps, or None if interpolation did. It is "tones" (sinusoids as long as the signal),
        "tones_128", "tones_512" or "tones_2048" (sinusoids in windows of that length), or the wavelet "db4" or "haar".
    interpolation : {"linear", "cubic"}
        The interpolation that predicted the held-back samples better.
    errors : dict of str to float
        For each basis and interpolation that was tried, the RMS error on held-back samples divided by the standard
        deviation of the known ones. A value near 1 means that nothing was predicted.
    held_back : int
        The number of different samples that were held back.
    spacing : int
        Above 1 if the known samples are regularly that many steps apart. Fast tones then alias, and `errors` cannot
        show it.
    notes : tuple of str
        Sentences on what was done to the times, and a warning if `spacing` is above 1.

    Examples
    --------
    >>> from sss_core.signals import fill_in
    >>> result = fill_in([0, 2, 4, 8, 10, 12, 14, 16], times=[0, 1, 2, 4, 5, 6, 7, 8])
    >>> result.times[result.filled].tolist(), result.values[result.filled].round(3).tolist()
    ([3], [6.0])
    >>> result.notes
    ('1 of the 9 evenly spaced times are absent, and count as missing.',)
    """

    values: Array
    times: Array
    filled: Array
    basis: str | None
    interpolation: str
    errors: dict[str, float]
    held_back: int
    spacing: int
    notes: tuple[str, ...]

    @property
    def method(self) -> str:
        """What filled the gaps, as a key of `errors`. It is `basis` if there is one, and otherwise `interpolation`."""
        return self.basis or self.interpolation

    def plot(self, truth: ArrayLike | None = None) -> "go.Figure":
        """Draw the signal, with its known samples and those that were filled in.

        A very long signal is drawn by the highest and lowest samples of each stretch.

        Parameters
        ----------
        truth : array_like, optional
            The true signal at each of `times`, to draw behind the answer.

        Returns
        -------
        plotly.graph_objects.Figure
            The signal against time. With `truth`, its title gives the error of the filled samples.

        Raises
        ------
        ValueError
            If `truth` is not numbers of the answer's shape.

        Examples
        --------
        >>> import numpy as np
        >>> from sss_core.signals import fill_in
        >>> tone = np.sin(0.7 * np.arange(100))
        >>> result = fill_in(np.where(np.arange(100) // 10 == 4, np.nan, tone))
        >>> [trace.name for trace in result.plot(truth=tone).data][-2:]
        ['Filled in', 'Known']
        """
        from ..plotting.signals import filling_figure

        return filling_figure(self.times, self.values, self.filled, self.basis, truth)


def fill_in(
    values: ArrayLike, times: ArrayLike | None = None, *, callback: Callable[[float], None] | None = None
) -> Filled:
    """Fill in the missing samples of a signal, by the sparse basis or interpolation that predicts it best.

    The known samples are kept as they are.

    Parameters
    ----------
    values : array_like
        One row or column of real numbers, with NaN or a masked entry where a sample is missing. At least 8 must be
        known.
    times : array_like, optional
        A number or a date for each value, in any order. Dates in text must be ISO 8601. The times must lie on an even
        grid, which may be of months, to within a quarter of a step. A logger's uneven times are accepted too if they
        have a usual step. The grid's absent times are filled in as well. The default is the index of a pandas Series,
        or else even spacing.
    callback : callable, optional
        Called often with the share of the work that is done, from 0 to 1. An exception from it ends the work.

    Returns
    -------
    Filled
        The whole signal as `values`, the `method` that was chosen, and each method's `errors`.

    Raises
    ------
    ValueError
        If a value is complex or infinite, fewer than 8 are known, the times lie on no grid, or one time has two
        different values.

    See Also
    --------
    sss_core.readers.read_signal : Read `values` and `times` from a file.

    Notes
    -----
    About a tenth of the known samples are held back, up to six times over, and every method predicts them from the
    rest. They are held back singly if the gaps are scattered, and in runs if the gaps are long.

    Each basis is redundant: it has finer frequencies than the DFT, overlapping windows, or wavelets at every shift. It
    is fitted by iterative thresholding, after a straight line is taken out. To be chosen, a basis must halve the error
    of interpolation, or beat it by 5% and by two standard errors. docs/benchmarks.md has measured errors.

    Examples
    --------
    >>> import numpy as np
    >>> from sss_core.signals import fill_in
    >>> tone = np.sin(0.7 * np.arange(200))
    >>> values = tone.copy()
    >>> values[80:100] = np.nan
    >>> result = fill_in(values)
    >>> result.basis, np.allclose(result.values, tone, atol=0.05)
    ('tones', True)
    """
    timeline = on_a_grid(values, times)
    n, missing = len(timeline.values), np.isnan(timeline.values)
    known = timeline.values[~missing]
    if len(known) < FEWEST_KNOWN:
        raise ValueError(f"At least {FEWEST_KNOWN} known samples are needed, and there are {len(known)}.")
    # Scale by a power of two, which causes no rounding, so that the squares of any finite values stay finite.
    exponent = np.frexp(np.abs(known).max())[1]
    scaled = np.ldexp(known, -exponent)
    centre, spread = np.median(scaled), scaled.std() if np.ptp(scaled) else 1.0
    signal = (np.ldexp(timeline.values, -exponent) - centre) / spread

    spacing, notes = regular_spacing(missing), timeline.notes
    frames, rng = frames_for(n, spacing), np.random.default_rng(0)
    weights = [hold_back(missing, rng) for _ in range(int(np.clip(_SAMPLES_IN_ALL_ROUNDS // n, 1, _MOST_ROUNDS)))]
    rounds = [each > 0 for each in weights]
    weight = np.concatenate([each[each > 0] for each in weights]) / len(rounds)
    steps = [frame.steps for frame in frames.values()]
    total, done = len(rounds) * sum(steps) + max(steps), itertools.count(1)

    def tick() -> None:
        if callback:
            callback(next(done) / total)

    def predict(given: Array, name: str) -> Array:
        return sparse_fit(given, frames[name], tick) if name in frames else interpolate(given, name)

    def squared_errors(name: str) -> Array:
        residuals = [(predict(np.where(held, np.nan, signal), name) - signal)[held] for held in rounds]
        return weight * np.concatenate(residuals) ** 2

    squares = {name: squared_errors(name) for name in (*INTERPOLATIONS, *frames)}
    errors = {name: float(np.sqrt(each.sum())) for name, each in squares.items()}
    interpolation, best = min(INTERPOLATIONS, key=errors.__getitem__), min(frames, key=errors.__getitem__)
    pieces = np.concatenate([gaps_of(held[~missing])[1] for held in rounds])
    basis = best if _is_clearly_better(squares[best], squares[interpolation], pieces) else None
    whole = timeline.values.copy()
    if missing.any():
        whole[missing] = np.ldexp(predict(signal, basis or interpolation)[missing] * spread + centre, exponent)

    if spacing > 1:
        notes += (
            f"The known samples come every {spacing} steps. A tone with a period under {2 * spacing} steps then looks "
            "like a slower one, on the held-back samples too, so their error cannot show that mistake.",
        )
    held_back = int(np.any(rounds, axis=0).sum())
    return Filled(whole, timeline.times, missing, basis, interpolation, errors, held_back, spacing, notes)


def _is_clearly_better(basis_squares: Array, interpolation_squares: Array, pieces: Array) -> bool:
    """Whether a basis beats interpolation by more than luck, given the squared errors of each.

    Of several bases, one often wins by chance. So the basis must halve the error, or gain 5% and two standard errors.
    `pieces` are the lengths of the held-back runs, within which the errors are correlated.
    """
    if interpolation_squares.sum() < 1e-18 or basis_squares.sum() > 0.95**2 * interpolation_squares.sum():
        return False
    gains = np.add.reduceat(interpolation_squares - basis_squares, np.cumsum(pieces) - pieces)
    return bool(
        basis_squares.sum() < 0.5**2 * interpolation_squares.sum()
        or gains.mean() * (len(gains) - 1) ** 0.5 > 2 * gains.std()
    )
