"""The types of the engine's arrays, and a helper for arrays of unequal runs."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]


def runs(counts: Indices) -> tuple[Indices, Indices]:
    """For runs of these lengths, laid end to end: each entry's run, and its place within that run.

    The lengths [2, 1] give the runs [0, 0, 1] and the places [0, 1, 0].
    """
    run = np.repeat(np.arange(len(counts)), counts)
    starts = np.cumsum(counts) - counts
    return run, np.arange(len(run)) - np.repeat(starts, counts)
