"""The types of the engine's arrays, and helpers for arrays of unequal runs."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]


def compressed(keys: Indices, size: int) -> tuple[Indices, Indices]:
    """The order that sorts these keys, and where the run of each key below `size` begins, and the last ends.

    That is how SciPy stores the rows or columns of a sparse matrix. For a small one, its own conversion takes
    longer than the calculation.
    """
    pointers = np.zeros(size + 1, dtype=np.intp)
    np.cumsum(np.bincount(keys, minlength=size), out=pointers[1:])
    return np.argsort(keys, kind="stable"), pointers


def runs(counts: Indices) -> tuple[Indices, Indices]:
    """For runs of these lengths, laid end to end: each entry's run, and its place within that run.

    The lengths [2, 1] give the runs [0, 0, 1] and the places [0, 1, 0].
    """
    run = np.repeat(np.arange(len(counts)), counts)
    starts = np.cumsum(counts) - counts
    return run, np.arange(len(run)) - np.repeat(starts, counts)


def ascending_once(values: Floats) -> Floats:
    """The distinct values in ascending order. `np.unique` does the same, but loads much on its first call."""
    ordered = np.sort(values)
    is_new = np.ones(len(ordered), dtype=bool)
    is_new[1:] = ordered[1:] != ordered[:-1]
    return ordered[is_new]
