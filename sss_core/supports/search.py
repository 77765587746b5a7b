"""A search over supports: add, drop or swap one column for as long as the score falls.

The descent is Single Best Replacement (Soussen, Idier, Brie and Duan, 2011) with swaps. It starts from supports
that it is given, from a greedy path, and from sparse Bayesian learning.
"""

from collections.abc import Generator, Iterator, Sequence
from dataclasses import replace

import numpy as np
from scipy import linalg

from ..linalg.arrays import Array, Indices, energy, largest
from ..linalg.work import factorising
from . import learning
from .elimination import pruned
from .moves import IN_SPAN, Moves, forward_path
from .problem import PLAUSIBLE, Fit, Normalised
from .shortlist import Shortlist, shortlist_around

_NOTHING = np.arange(0)
_MOST_ROUNDS = 12  # With an operator, the shortlist of columns is renewed at most this often.
_MOST_MOVES = 40
_STARTS_DESCENDED = 3
_MOST_BANS = 30
# The greedy path stops at this share of the rows, since it cannot find a larger support.
_GREEDY_SHARE = 0.6
_ONE_AT_A_TIME = 300
# A column is a substitute for an entry if it regains this share of what dropping the entry loses.
_SUBSTITUTE_SHARE, _SUBSTITUTES_TRIED = 0.4, 4
# An entry is correlated with the others if they raise its variance by this factor.
_CORRELATED = 1.2
# An entry is clear of the noise if it is this many times as large.
CLEAR = 8.0


def search(
    problem: Normalised, starts: Sequence[Indices], thorough: bool, share: float
) -> Generator[Fit, None, list[Fit]]:
    """Yields the best fit so far, now and then. Returns those that are plausible beside the best, best first.

    It takes at most a `share` of what is left of the problem's budget.
    """
    found = [Fit(_NOTHING, problem.b[:0], problem.n, np.inf)]
    around = replace(found[0], support=starts[0], values=np.zeros(len(starts[0]))) if starts else found[0]
    with problem.budget.allowing(share):
        for _ in range(1 if problem.is_stored else _MOST_ROUNDS):
            if (shortlist := shortlist_around(problem, around)) is None:
                break
            before, descent = found[0], _Descent(problem, shortlist)
            with problem.budget.allowing(1):
                for fit in descent.explore([around.support, *starts[1:]], thorough):
                    yield descent.in_whole_problem(fit)
            found = min(descent.plausible(), found, key=lambda fits: fits[0].score)
            if found[0].score > before.score - 1:
                break
            around, starts = found[0], []
    return [fit for fit in found if np.isfinite(fit.score)]


class _Descent:
    """The search within one shortlist. Supports are positions in the shortlist, and every fit is cached."""

    def __init__(self, problem: Normalised, shortlist: Shortlist) -> None:
        self._problem, self._shortlist = problem, shortlist
        self._columns, self._y = shortlist.columns, shortlist.y
        self._most = min(problem.most_columns, *self._columns.shape)
        self._pass_work = 0.05 * self._columns.nbytes + 5e4
        self._fits: dict[bytes, Fit] = {}
        self.best = Fit(_NOTHING, self._y[:0], problem.n, problem.score(problem.n, 0))
        self._nothing = self.best
        self._last_moves: tuple[Fit, Moves] | None = None
        self._group_of = problem.groups.numbers[shortlist.positions] if problem.groups else _NOTHING
        self._widest = np.bincount(self._group_of).max(initial=0)

    def explore(self, starts: Sequence[Indices], thorough: bool) -> Iterator[Fit]:
        local = (np.flatnonzero(np.isin(self._shortlist.positions, start)) for start in starts if len(start))
        fits = [self._pruned(support) for support in local]
        if thorough:
            for fit in self._fresh_starts(min(fits, key=Fit.by_score, default=self._nothing)):
                fits.append(fit)
                yield self.best
        for fit in sorted({id(fit): fit for fit in fits}.values(), key=Fit.by_score)[:_STARTS_DESCENDED]:
            self._descend(fit)
            yield self.best
        yield from self._try_substitutes()

    def plausible(self) -> list[Fit]:
        near = sorted((fit for fit in self._fits.values() if fit.score < self.best.score + PLAUSIBLE), key=Fit.by_score)
        return [self.in_whole_problem(fit) for fit in [self.best, *(fit for fit in near if fit is not self.best)]]

    def in_whole_problem(self, fit: Fit) -> Fit:
        values = fit.values / self._shortlist.lengths[fit.support]
        return replace(fit, support=self._shortlist.positions[fit.support], values=values)

    def _fresh_starts(self, given: Fit) -> Iterator[Fit]:
        yield self._grown(self._nothing)
        if self._problem.groups:
            yield self._grown_by_groups()
        if len(given.support):
            yield self._grown(given)
        rows, count = self._columns.shape
        if self._problem.is_exact(self.best) and 4 * len(self.best.support) < self._most:
            return
        if learning.is_affordable((rows, count), self._problem.budget):
            if self._problem.nonnegative:
                self._problem.budget.spend(3 * factorising(rows, count))
                yield self._pruned(np.flatnonzero(_nonnegative_fit(self._columns, self._y)))
            yield from self._learned_starts()
            if count <= self._problem.rank:
                yield self._pruned(np.arange(count))

    def _fit(self, support: Indices) -> Fit:
        """Fit `support` by least squares, without any columns that are redundant or that would break x ≥ 0."""
        support = np.unique(support)
        if not len(support):
            return self._nothing
        if (key := support.tobytes()) not in self._fits:
            self._problem.budget.spend(factorising(len(self._y), len(support)))
            block = self._columns[:, support]
            q, r, order = linalg.qr(block, mode="economic", pivoting=True, check_finite=False)
            rank = int(np.sum(np.abs(r.diagonal()) ** 2 > IN_SPAN**1.5))
            if rank < len(support):
                return self._fit(support[order[:rank]])
            values = np.empty(rank, dtype=self._y.dtype)
            values[order] = linalg.solve_triangular(r, q.conj().T @ self._y, check_finite=False)
            if self._problem.nonnegative and values.min() <= 0:
                kept = _nonnegative_fit(block, self._y) > 0
                return self._fit(support[kept & (values > 0) if kept.all() else kept])
            rss = energy(self._y - block @ values) + self._shortlist.outside
            fit = self._fits[key] = Fit(support, values, rss, self._score(rss, rank) - self._saving(support))
            self.best = min(self.best, fit, key=Fit.by_score)
        return self._fits[key]

    def _score(self, rss: float, k: int) -> float:
        return self._problem.score(rss, k) if k <= self._most else np.inf

    def _saving(self, support: Indices) -> float:
        return self._problem.saving(self._shortlist.positions[support])

    def _grown_by_groups(self) -> Fit:
        """The best point of the greedy path that adds a whole group at a time, pruned."""
        fit = best = self._nothing
        while len(support := self._with_best_group(fit)) <= min(self._most, 2 * len(best.support) + 4 * self._widest):
            if len((grown := self._fit(support)).support) <= len(fit.support):
                break
            fit, best = grown, min(best, grown, key=Fit.by_score)
        return self._pruned(best.support)

    def _with_best_group(self, fit: Fit) -> Indices:
        """Add the group whose columns outside the support would each lower the residual most, on average."""
        added = self._moves(fit).added
        is_open = np.isfinite(added)
        gains = np.bincount(self._group_of, np.where(is_open, -added, 0))
        best = np.argmax(gains / np.maximum(np.bincount(self._group_of, is_open), 1))
        return np.union1d(fit.support, np.flatnonzero(self._group_of == best))

    def _group_proposals(self, fit: Fit) -> Iterator[Indices]:
        """Fill the groups in use, add the best group, and drop the weakest with or without adding that."""
        grown, of_support = self._with_best_group(fit), self._group_of[fit.support]
        yield grown
        if len(fit.support):
            yield np.flatnonzero(np.isin(self._group_of, of_support))
            used, places = np.unique(of_support, return_inverse=True)
            weakest = used[np.argmin(np.bincount(places, self._moves(fit).dropped) / np.bincount(places))]
            yield fit.support[of_support != weakest]
            yield grown[self._group_of[grown] != weakest]

    def _grown(self, fit: Fit) -> Fit:
        """The best point of the greedy path from `fit`, pruned of columns that later ones made needless."""
        most = min(self._most, max(int(_GREEDY_SHARE * self._problem.rows), 3))
        most = min(most, len(fit.support) + int(self._problem.budget.left / 4 / self._pass_work) + 1)
        chosen, best_size, best_score = list(fit.support), len(fit.support), fit.score
        if len(chosen) >= most:
            return fit
        for column, left in forward_path(self._columns, self._y, fit.support, most, self._problem.nonnegative):
            self._problem.budget.spend(self._pass_work)
            chosen.append(column)
            if (score := self._score(left + self._shortlist.outside, len(chosen))) < best_score:
                best_size, best_score = len(chosen), score
            # Go on well past the best size so far, because spikes of similar height each explain little at first.
            if len(chosen) > 2 * best_size + 40 or left + self._shortlist.outside <= self._problem.rounding:
                break
        return self._pruned(np.array(chosen[: best_size + best_size // 2 + 4], dtype=np.intp))

    def _pruned(self, support: Indices) -> Fit:
        return pruned(self._fit(support), self._fit, self._covariance, self._score, _ONE_AT_A_TIME)

    def _covariance(self, support: Indices) -> Array:
        self._problem.budget.spend(factorising(len(self._y), len(support)) + len(support) ** 3 + 4e4 * len(support))
        inverse = np.linalg.inv(np.linalg.qr(self._columns[:, support], mode="r"))
        return inverse @ inverse.conj().T

    def _learned_starts(self) -> Iterator[Fit]:
        problem, previous = self._problem, None
        noises = problem.n / problem.m * np.geomspace(1e-1, 1e-11, 11)
        learned = learning.sparse_variances(self._columns, self._y, noises, problem.nonnegative, problem.budget)
        for variances, noise in learned:
            fit = self._pruned(largest(variances, min(int(np.sum(variances > noise)), self._most)))
            yield fit
            is_below_the_noise = noise * problem.m < self.best.rss / 3
            if (is_below_the_noise or previous is fit is self.best) and problem.beats_chance(self.best):
                return
            previous = fit

    def _descend(self, fit: Fit, banned: int | None = None) -> Fit:
        for _ in range(_MOST_MOVES):
            better = min(map(self._fit, self._proposals(fit, banned)), key=Fit.by_score, default=fit)
            if better.score > fit.score - 1e-6:
                break
            fit = better
        return fit

    def _moves(self, fit: Fit) -> Moves:
        if self._last_moves is None or self._last_moves[0] is not fit:
            rows, count = self._columns.shape
            self._problem.budget.spend((len(fit.support) + 10) * count * (0.07 * rows + 20) + 2e5)
            self._last_moves = fit, Moves(self._columns, self._y, fit.support, self._problem.nonnegative)
        return self._last_moves[1]

    def _proposals(self, fit: Fit, banned: int | None) -> Iterator[Indices]:
        """The best move of each kind, and all the good swaps at once."""
        support, moves = fit.support, self._moves(fit)
        ban = np.where(np.arange(len(moves.added)) == banned, np.inf, 0.0)
        added, swaps = moves.added + ban, moves.swapped + ban
        if np.isfinite(added.min()):
            yield np.append(support, added.argmin())
        if self._problem.groups:
            yield from (
                other for other in self._group_proposals(fit) if len(other) <= self._most and banned not in other
            )
        if not len(support):
            return
        yield np.delete(support, moves.dropped.argmin())
        partners, changes = swaps.argmin(axis=1), swaps.min(axis=1)
        scale = np.sqrt(moves.covariance.diagonal().real)
        swapped = support.copy()
        done: list[int] = []
        for i in np.argsort(changes)[: np.sum(changes < 0)]:
            if not done or np.max(np.abs(moves.covariance[i][done]) / scale[i] / scale[done]) < 0.1:
                swapped[i] = partners[i]
                done.append(i)
                if len(done) == 1:
                    yield swapped.copy()
        yield swapped

    def _try_substitutes(self) -> Iterator[Fit]:
        """Swap each entry of the best support for its best substitutes. That finds the support's rivals.

        Where entries are correlated, also descend with one of them banned, which can move several columns at once.
        """
        problem, banned = self._problem, set[int]()
        while len(self.best.support) and (problem.is_exact(self.best) or problem.beats_chance(self.best)):
            best, moves = self.best, self._moves(self.best)
            self._fit(np.delete(best.support, moves.dropped.argmin()))
            changes = np.maximum(moves.swapped.min(axis=1), 0)
            # Skip entries that are barely above the noise, since they have substitutes by chance.
            is_clear = np.abs(best.values) ** 2 > CLEAR**2 * problem.noise_variance(best)
            for i in np.argsort(changes):
                if not is_clear[i] or changes[i] > (1 - _SUBSTITUTE_SHARE) * moves.dropped[i]:
                    continue
                # Allow for rounding, which leaves the predicted change of an exact rival slightly above zero.
                rss = best.rss + max(changes[i] - 1e-6 * moves.dropped[i], 0)
                is_close = self._score(rss, len(best.support)) - self._saving(best.support) < best.score + 3 * PLAUSIBLE
                is_correlated = moves.covariance[i, i].real > _CORRELATED and not problem.is_exact(best)
                others, column = np.delete(best.support, i), int(best.support[i])
                substitutes = [np.append(others, j) for j in np.argsort(moves.swapped[i])[:_SUBSTITUTES_TRIED]]
                if is_close:
                    for support in substitutes:
                        self._fit(support)
                if (is_close or is_correlated) and column not in banned and len(banned) < _MOST_BANS:
                    banned.add(column)
                    self._descend(self._descend(self._fit(substitutes[0]), banned=column))
                    yield self.best
                if self.best.score < best.score - 1e-6:
                    break
            else:
                return


def _nonnegative_fit(columns: Array, y: Array) -> Array:
    from scipy.optimize import nnls

    try:
        return nnls(columns, y, maxiter=30 * columns.shape[1])[0]
    except RuntimeError:  # It ran out of iterations, so give an empty fit.
        return np.zeros(columns.shape[1])
