"""The ways in which the neighbours' states can meet.

A *combination* is one state of each neighbour. A *cell* gives each neighbour a region of its states, and so
stands for many combinations. Where the combinations are few, each is a cell of its own. Otherwise a few cells
cover them all, which gives a bound. Some single combinations are then tried besides, since only those can
prove that a limit is broken.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Self

import numpy as np

from engine.arrays import Complexes, Floats, Indices
from engine.propagation.neighbours import Neighbour, Region

# The directions in the complex plane in which a neighbour may push the signal. They are turned a little off
# the axes, so that two states seldom tie.
_DIRECTION_COUNT = 16
_DIRECTIONS = np.exp(2j * np.pi * (np.arange(_DIRECTION_COUNT) + 0.123) / _DIRECTION_COUNT)


@dataclass(frozen=True)
class CombinationCells:
    """Cells, as tables of cells × neighbours. In a cell, each neighbour's admittance lies within a disc."""

    centres: Complexes
    radii: Floats
    # Only where a radius is not 0: each neighbour's regions, and which of them each cell takes.
    regions: Sequence[Sequence[Region]] = ()
    choices: Indices = field(default_factory=lambda: np.zeros((0, 0), dtype=np.intp))

    @classmethod
    def single(cls, admittances: Complexes) -> Self:
        """Cells of one combination each, from the rows of a table of combinations × neighbours."""
        return cls(admittances, np.zeros(admittances.shape))


def combination_count(neighbours: Sequence[Neighbour]) -> float:
    """How many combinations there are. It is infinite if a neighbour has too many states to list."""
    return math.prod(math.inf if each.region.is_solid else float(len(each.states)) for each in neighbours)


def first_combinations(neighbours: Sequence[Neighbour], most: int) -> CombinationCells:
    """The first combinations in order, up to `most`. The very first is the network as its file has it.

    The first neighbour changes fastest, so one more neighbour at the end displaces none of them.
    """
    state_counts = [len(each.states) for each in neighbours]
    choices = _first_choices(state_counts, min(most, math.prod(state_counts)))
    admittances = np.zeros(choices.shape, dtype=np.complex128)
    for column, neighbour in enumerate(neighbours):
        admittances[:, column] = neighbour.states[choices[:, column]]
    return CombinationCells.single(admittances)


def covering_cells(neighbours: Sequence[Neighbour], impedances: Complexes, most: int) -> CombinationCells:
    """Up to `most` cells that together hold every combination.

    `impedances` are those of the network at each neighbour.
    """
    regions = _halved_regions(neighbours, impedances, most)
    region_counts = [len(own) for own in regions]
    choices = _first_choices(region_counts, math.prod(region_counts))
    centres = np.zeros(choices.shape, dtype=np.complex128)
    radii = np.zeros(choices.shape)
    for column, own in enumerate(regions):
        chosen = choices[:, column]
        centres[:, column] = np.array([region.centre for region in own])[chosen]
        radii[:, column] = np.array([region.radius for region in own])[chosen]
    return CombinationCells(centres, radii, regions, choices)


def telling_combinations(
    neighbours: Sequence[Neighbour], impedances: Complexes, count: int
) -> CombinationCells:
    """Single combinations that are likely to break a limit, if any does. They are of three kinds:

    1. The first `count` in order.
    2. For each direction in which the signal can be pushed: each neighbour pushing alone, and the first two,
       three and so on pushing together.
    3. Another `count` between these extremes, which do not depend on the neighbours' order.

    One more neighbour at the end only adds to the first two kinds.
    """
    pushing = _pushing_states(neighbours, impedances)
    first = first_combinations(neighbours, count).centres
    between = _between_extremes(neighbours, impedances, pushing, count)
    tried = np.vstack([first, _extremes(pushing), between])
    distinct = {row.tobytes(): row for row in tried}
    return CombinationCells.single(np.array(list(distinct.values())))


def _halved_regions(neighbours: Sequence[Neighbour], impedances: Complexes, most: int) -> list[list[Region]]:
    """Each neighbour's states, cut into regions that make no more than `most` cells.

    The region that moves the voltage of its own bus most is halved first.
    """
    regions = [[each.region] for each in neighbours]
    while True:
        cell_count = math.prod(map(len, regions))
        candidates = []
        for column, own in enumerate(regions):
            count_after_halving = cell_count // len(own) * (len(own) + 1)
            if count_after_halving > most:
                continue
            for place, region in enumerate(own):
                if region.radius:
                    candidates.append((abs(impedances[column]) * region.radius, column, place))
        if not candidates:
            return regions
        _effect, column, place = max(candidates)
        regions[column][place : place + 1] = regions[column][place].halves


def _pushing_states(neighbours: Sequence[Neighbour], impedances: Complexes) -> Complexes:
    """Directions × neighbours: the state that pushes the voltage of the neighbour's bus furthest that way."""
    pushing = np.zeros((len(_DIRECTIONS), len(neighbours)), dtype=np.complex128)
    for column, neighbour in enumerate(neighbours):
        push = np.outer(_DIRECTIONS, impedances[column] * neighbour.states).real
        pushing[:, column] = neighbour.states[push.argmax(axis=1)]
    return pushing


def _extremes(pushing: Complexes) -> Complexes:
    """The combinations in which one neighbour pushes alone, or the first few together, in each direction."""
    neighbour_count = pushing.shape[1]
    alone = np.eye(neighbour_count)
    first_few = np.tri(neighbour_count)
    takes_part = np.vstack([alone, first_few])
    extremes = (takes_part[:, None, :] * pushing).reshape(-1, neighbour_count)
    return np.asarray(extremes + 0j)  # makes 0 of −0, whose bytes differ


def _between_extremes(
    neighbours: Sequence[Neighbour], impedances: Complexes, pushing: Complexes, count: int
) -> Complexes:
    """Random combinations in which some neighbours push one way and the others take any state.

    An applicant takes a bus out of its band where the neighbours leave it just inside, not at their extreme.
    The seed is fixed so that a case has one answer.
    """
    chance = np.random.default_rng(0)
    directions = chance.integers(len(pushing), size=count)
    pushing_shares = chance.random(count)
    strengths = np.abs(impedances) * [each.region.radius for each in neighbours]
    admittances = np.zeros((count, len(neighbours)), dtype=np.complex128)
    # The strongest draws first, so that the order in which they are listed does not matter.
    for column in np.argsort(-strengths):
        pushes = chance.random(count) < pushing_shares
        any_state = chance.choice(neighbours[column].states, count)
        admittances[:, column] = np.where(pushes, pushing[directions, column], any_state)
    return admittances


def _first_choices(sizes: Sequence[int], count: int) -> Indices:
    """The first `count` ways to choose one item of each size, a row for each. Column 0 changes fastest."""
    choices = np.zeros((count, len(sizes)), dtype=np.intp)
    rest = np.arange(count)
    for column, size in enumerate(sizes):
        rest, choices[:, column] = np.divmod(rest, size)
    return choices
