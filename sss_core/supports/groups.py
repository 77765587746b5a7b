"""The caller's groups of entries, and how much they shorten the description of a support."""

import math
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..linalg.arrays import Array, Indices, log_choose

Group = slice | Indices


class Groups:
    def __init__(self, labels: ArrayLike) -> None:
        self.numbers: Indices = np.unique(labels, return_inverse=True)[1]  # each entry's group, counted from 0
        self.sizes = np.bincount(self.numbers)

    @classmethod
    def of(cls, labels: ArrayLike | None) -> "Groups | None":
        """Return None if the labels say nothing, because all are the same or all differ."""
        groups = None if labels is None else cls(labels)
        return groups if groups and 1 < len(groups.sizes) < len(groups.numbers) else None

    @cached_property
    def positions(self) -> list[Group]:
        """The positions in each group. Neighbouring positions become a slice, which indexes faster."""
        members = np.split(np.argsort(self.numbers, kind="stable"), np.cumsum(self.sizes)[:-1])
        return [slice(m[0], m[-1] + 1) if m[-1] - m[0] + 1 == len(m) else m for m in members]

    @property
    def are_large(self) -> bool:
        """Whether the average group has more entries than there are groups, as a wavelet's bands do."""
        return bool(self.sizes.mean() > len(self.sizes))

    def totals(self, values: Array) -> Array:
        return np.bincount(self.numbers, values)

    def rms(self, z: Array) -> Array:
        """Return the RMS of each entry's group, for a vector or for each column of a matrix."""
        squares = np.column_stack([self.totals(column) for column in np.abs(z).reshape(len(z), -1).T ** 2])
        return np.sqrt(squares / self.sizes[:, None])[self.numbers].reshape(z.shape)

    def soft_threshold(self, z: Array, threshold: float) -> Array:
        """Lower the RMS of each group by `threshold`, and stop at zero."""
        return z * (1 - threshold / np.maximum(self.rms(z), threshold))

    def saving(self, support: Indices) -> float:
        """Return by how much a support's score falls if its groups are named first, and then its entries in them.

        This is the coding complexity of Huang, Zhang and Metaxas (2011). A support that ignores the groups is
        described without them, so the saving is never negative.
        """
        used, k = np.unique(self.numbers[support]), len(support)
        of_groups = log_choose(len(self.sizes), len(used)) + math.log(len(used) + 1)
        of_entries = log_choose(int(self.sizes[used].sum()), k)
        return 2 * max(log_choose(len(self.numbers), k) - of_groups - of_entries, 0.0)
