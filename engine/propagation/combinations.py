"""The ways in which the neighbours' states can meet.

A cell gives each neighbour a region of its states. Where the combinations are few, each is a cell of its own.
Otherwise a few cells cover them all, which gives a bound, and some single combinations are tried besides,
since only those can prove that a limit is broken.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from engine.arrays import Complexes, Floats, Indices
from engine.propagation.neighbours import Neighbour, Region

_DIRECTIONS = np.exp(2j * np.pi * (np.arange(16) + 0.123) / 16)


@dataclass(frozen=True)
class CombinationCells:
    """The tables are cells × neighbours."""

    centres: Complexes
    radii: Floats
    # Only where a radius is not 0: each neighbour's regions, and which of them each cell takes.
    regions: Sequence[Sequence[Region]] = ()
    choices: Indices = field(default_factory=lambda: np.zeros((0, 0), dtype=np.intp))

    @classmethod
    def single(cls, admittances: Complexes) -> "CombinationCells":
        """Each row is one combination."""
        return cls(admittances, np.zeros(admittances.shape))


def combination_count(neighbours: Sequence[Neighbour]) -> float:
    """Infinite if a neighbour has too many states to list."""
    return math.prod(math.inf if each.region.is_solid else float(len(each.states)) for each in neighbours)


def first_combinations(neighbours: Sequence[Neighbour], most: int) -> CombinationCells:
    """Up to this many. The first neighbour changes fastest, so one more at the end displaces none of them."""
    count = min(most, math.prod(len(each.states) for each in neighbours))
    choices = _choices([len(each.states) for each in neighbours], count)
    admittances = np.zeros(choices.shape, dtype=np.complex128)
    for column, neighbour in enumerate(neighbours):
        admittances[:, column] = neighbour.states[choices[:, column]]
    return CombinationCells.single(admittances)


def covering_cells(neighbours: Sequence[Neighbour], impedances: Complexes, most: int) -> CombinationCells:
    """Up to this many, which hold every combination. `impedances` are those of the network at each neighbour.

    The region that moves its own bus most is halved first.
    """
    regions = [[each.region] for each in neighbours]
    count = 1
    while True:
        affordable = [
            (abs(impedances[column]) * region.radius, column, place)
            for column, own in enumerate(regions)
            for place, region in enumerate(own)
            if region.radius and count // len(own) * (len(own) + 1) <= most
        ]
        if not affordable:
            break
        _effect, column, place = max(affordable)
        regions[column][place : place + 1] = regions[column][place].halves
        count = math.prod(map(len, regions))
    choices = _choices([len(own) for own in regions], count)
    centres = np.zeros(choices.shape, dtype=np.complex128)
    radii = np.zeros(choices.shape)
    for column, own in enumerate(regions):
        centres[:, column] = np.array([region.centre for region in own])[choices[:, column]]
        radii[:, column] = np.array([region.radius for region in own])[choices[:, column]]
    return CombinationCells(centres, radii, regions, choices)


def telling_combinations(
    neighbours: Sequence[Neighbour], impedances: Complexes, first: int
) -> CombinationCells:
    """Those that are likely to show a fault.

    They are the `first` ones in order, and for each direction in which a neighbour can push the signal: each
    neighbour pushing alone, and the first two, three and so on pushing together. One more neighbour at the
    end only adds to these. Further ones lie between the extremes, whatever the neighbours' order.
    """
    count = len(neighbours)
    pushing = np.zeros((len(_DIRECTIONS), count), dtype=np.complex128)
    for column, neighbour in enumerate(neighbours):
        push = np.outer(_DIRECTIONS, impedances[column] * neighbour.states).real
        pushing[:, column] = neighbour.states[push.argmax(axis=1)]
    takes_part = np.vstack([np.eye(count), np.tri(count)])
    extremes = (takes_part[:, None, :] * pushing).reshape(-1, count)
    between = _between(neighbours, impedances, pushing, first)
    tried = np.vstack([first_combinations(neighbours, first).centres, extremes + 0j, between])
    distinct = {row.tobytes(): row for row in tried}
    return CombinationCells.single(np.array(list(distinct.values())))


def _between(
    neighbours: Sequence[Neighbour], impedances: Complexes, pushing: Complexes, count: int
) -> Complexes:
    """In each, some neighbours push one way and the others take any state. The lot is always the same.

    An applicant takes a bus out of its band where the neighbours leave it just inside, not at their extreme.
    """
    lot = np.random.default_rng(0)
    directions, shares = lot.integers(len(pushing), size=count), lot.random(count)
    strengths = np.abs(impedances) * [each.region.radius for each in neighbours]
    admittances = np.zeros((count, len(neighbours)), dtype=np.complex128)
    for column in np.argsort(-strengths):
        pushes, any_state = lot.random(count) < shares, lot.choice(neighbours[column].states, count)
        admittances[:, column] = np.where(pushes, pushing[directions, column], any_state)
    return admittances


def _choices(sizes: Sequence[int], count: int) -> Indices:
    """The numbers from 0 to `count`, written with one digit for each size."""
    choices = np.zeros((count, len(sizes)), dtype=np.intp)
    rest = np.arange(count)
    for column, size in enumerate(sizes):
        rest, choices[:, column] = np.divmod(rest, size)
    return choices
