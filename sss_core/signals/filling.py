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
    values: Array
    times: Array
    filled: Array  # True where the sample was missing
    basis: str | None  # None where interpolation is the answer
    interpolation: str  # the better of "linear" and "cubic"
    errors: dict[str, float]  # on held-back samples: RMS error ÷ the known samples' standard deviation
    held_back: int  # how many different samples
    spacing: int  # above 1 if the known samples are that far apart throughout, so that fast tones alias
    notes: tuple[str, ...]

    @property
    def method(self) -> str:
        """The key in `errors` of what filled the gaps."""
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
    """Fill in the missing samples of a signal. The known ones are kept as they are.

    Parameters
    ----------
    values : real numbers, with NaN where one is missing.
    times : a number or a date for each value, in any order. They must lie on an even grid, or be a logger's with a
        usual step. The absent times are filled in too. The default is a pandas Series' index, or else even spacing.
    callback : called often with the share of the work that is done. An exception from it ends the work.

    Raises
    ------
    ValueError : with a message that names the cause and says how to fix it.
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
