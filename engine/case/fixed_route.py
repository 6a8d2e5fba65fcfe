"""A route that is converted to an array only once, however often it is checked and measured."""

from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray


class FixedRoute(list[list[float]]):
    """A list of points, for which its maker vouches that each is two floats, and which nobody changes.

    The engine makes none, so a case holds one only if it was given one.
    """

    @cached_property
    def array(self) -> NDArray[np.float64]:
        """The same points, with a row for each."""
        points = np.fromiter(chain.from_iterable(self), np.float64, 2 * len(self)).reshape(-1, 2)
        points.flags.writeable = False
        return points

    def __reduce_ex__(self, _protocol: object) -> Any:
        """A copy is a plain list, since it may be made in order to be changed."""
        return list, (list(self),)
