"""Where the names of the connection points stand on the map."""

from itertools import product

import numpy as np

from engine.arrays import Floats

# A label's size and its distance from its place, as shares of the map's extent on a phone.
_WIDTH, _HEIGHT, _GAP = 0.3, 0.06, 0.03
_OVERHANG = 0.1  # by which a label may pass the outermost bus without leaving the figure
_ROWS = {"top": 1, "bottom": -1}
_COLUMNS = {"center": 0, "right": 1, "left": -1}


def label_positions(labelled: Floats, places: Floats) -> list[str]:
    """Plotly's text position for each labelled place: the one that covers the fewest buses and labels."""
    extent = np.ptp(places, axis=0).max() or 1
    size = extent * np.array([_WIDTH, _HEIGHT])
    west, east = places[:, 0].min(), places[:, 0].max()
    taken = np.empty((0, 2))  # the middles of the labels so far

    def crowding(middle: Floats) -> tuple[bool, int, int]:
        overhang = max(west - middle[0], middle[0] - east) + size[0] / 2
        labels = (abs(taken - middle) < size).all(axis=1).sum()
        buses = (abs(places - middle) < size / 2).all(axis=1).sum()
        return overhang > _OVERHANG * extent, labels, buses

    offset = size / 2 + _GAP * extent
    positions = []
    for place in labelled:
        middles = {
            f"{row} {column}": place + offset * (_COLUMNS[column], _ROWS[row])
            for row, column in product(_ROWS, _COLUMNS)
        }
        position, middle = min(middles.items(), key=lambda each: crowding(each[1]))
        positions.append(position)
        taken = np.vstack([taken, middle])
    return positions
