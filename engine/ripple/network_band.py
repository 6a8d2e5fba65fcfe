"""Each bus of a network against its band, with and without an installation.

A bus's band runs from the least to the greatest level that it may have. A situation is one switching state at
one load, with or without the neighbours. A cell is a combination of the neighbours' states, or a group of
them.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple, assert_never

import numpy as np

from engine.arrays import Flags, Floats, Indices
from engine.circuit.outline import UnboundedError
from engine.circuit.tree import State
from engine.propagation.band import ROUNDING, TOLERANCE, Band
from engine.propagation.equivalent import Equivalent, Reach
from engine.propagation.plant import PlantAdmittances
from engine.propagation.viewpoint import Viewpoint
from engine.report.network import Situation
from engine.ripple.network import Attached

Side = Literal["low", "high"]


@dataclass(frozen=True)
class JudgedSide:
    """One side of the band in one situation.

    Each array has an entry for each bus, from the cell that decides for that bus. The levels are in % of Un,
    before and after the installation is added.
    """

    side: Side
    situation: Situation
    equivalent: Equivalent
    reach: Reach
    buses: Indices
    cells: Indices
    before_pct: Floats
    after_pct: Floats
    limit_pct: Floats
    excess: Floats  # how far the level with the installation is past the limit, as a share of the limit
    is_moved: Flags  # by the installation, however little
    is_affected: Flags  # outside its band, and the installation answers for that
    is_taken_out: Flags  # proven to be inside without the installation, and outside with it

    @property
    def is_exact(self) -> bool:
        """Whether the levels are those of real states, and no bounds."""
        return self.equivalent.is_exact and self.reach.cloud is not None

    def state_for(self, column: int) -> State:
        """The installation's state that decides at this bus. Empty where the level is a bound."""
        if not (self.reach.cloud and self.is_exact):
            return {}
        return self.equivalent.state_for(self.cells[column], column, self.reach.cloud, self.side == "low")


@dataclass(frozen=True)
class JudgedSituation:
    """Both sides of the band in one situation."""

    low: JudgedSide
    high: JudgedSide
    covers_all: bool  # else it holds only the combinations and states that were tried

    @property
    def is_doubtful(self) -> bool:
        """Whether a bound breaks a limit."""
        return not self.low.is_exact and bool(self.low.is_affected.any() or self.high.is_affected.any())


class OwnLevel(NamedTuple):
    """The level at the installation's own bus against one side of its band. The greater is the worse."""

    excess: float
    after_pct: float
    limit_pct: float


@dataclass(frozen=True)
class JudgedNetwork:
    """The network with the installation, judged in all its situations."""

    attached: Attached
    sent_pct: float  # the transmitted level
    situations: list[JudgedSituation]
    is_bounded: bool  # else some situation has only the combinations that were tried

    def of(self, side: Side) -> list[JudgedSide]:
        """This side of the band in each situation."""
        match side:
            case "low":
                return [each.low for each in self.situations]
            case "high":
                return [each.high for each in self.situations]
            case _:
                assert_never(side)

    @property
    def is_exact(self) -> bool:
        """Whether every situation was calculated exactly."""
        return self.is_bounded and all(each.low.is_exact for each in self.situations)

    def own_level(self, side: Side) -> OwnLevel:
        """The worst level at the site's own bus, over the situations in which the transmitter serves it."""
        return max(
            OwnLevel(float(each.excess[column]), float(each.after_pct[column]), float(each.limit_pct[column]))
            for each in self.of(side)
            for column in np.flatnonzero(each.buses == self.attached.bus)
        )


@dataclass(frozen=True)
class Judge:
    """Holds one installation against the band of each bus of the network."""

    plant: PlantAdmittances
    sent_pct: float
    band: Band

    def situations(self, viewpoint: Viewpoint) -> Iterator[JudgedSituation | None]:
        """The judgements of one viewpoint: with the network as it is filed, and then with the neighbours.

        None stands for one on which no bound can be found. After that, and after a bound that breaks a limit,
        comes a judgement of single combinations, which may prove a failure.
        """
        solved = viewpoint.solved
        with_neighbours = (False, True) if viewpoint.has_neighbours else (False,)
        for connected in with_neighbours:
            situation = Situation(state=solved.state, heavy_load=solved.heavy_load, connected=connected)
            judged = self._over_all(situation, viewpoint.varied if connected else viewpoint.as_filed)
            yield judged
            if judged is None or judged.is_doubtful:
                tried = viewpoint.tried if connected else viewpoint.as_filed
                yield self._judged(situation, tried, tried.tried_reach(self.plant), covers_all=False)

    def _over_all(self, situation: Situation, equivalent: Equivalent | None) -> JudgedSituation | None:
        if equivalent is None:
            return None
        try:
            return self._judged(situation, equivalent, equivalent.reach(self.plant), covers_all=True)
        except UnboundedError:
            return None

    def _judged(
        self, situation: Situation, equivalent: Equivalent, reach: Reach, covers_all: bool
    ) -> JudgedSituation:
        low = self._side("low", situation, equivalent, reach)
        high = self._side("high", situation, equivalent, reach)
        return JudgedSituation(low, high, covers_all)

    def _side(self, side: Side, situation: Situation, equivalent: Equivalent, reach: Reach) -> JudgedSide:
        """One side of the band at each bus. The tables are cells × buses."""
        # The equivalent repeats the installation's own bus in a last column.
        buses, own_bus = equivalent.buses[:-1], equivalent.buses[-1]
        lowest = self.sent_pct * equivalent.lowest[:, :-1]
        highest = self.sent_pct * equivalent.highest[:, :-1]
        match side:
            case "low":
                outward = -1
                limit = self.band.least[buses]
                before, before_at_best = lowest, highest
                ratio = reach.least[:, :-1]
            case "high":
                outward = 1
                limit = np.full(len(buses), self.band.most)
                before, before_at_best = highest, lowest
                ratio = reach.greatest[:, :-1]
            case _:
                assert_never(side)
        after = before * ratio
        excess = outward * (after / limit - 1)

        # The installation answers for a bus that it moves outward, and always for its own. A bus that was
        # outside its band anyway must move by more than a tolerance.
        was_out = outward * (before_at_best / limit - 1) > ROUNDING
        is_worse = outward * (ratio - 1) > np.where(was_out, TOLERANCE, ROUNDING)
        is_affected = (excess > ROUNDING) & (is_worse | (buses == own_bus))
        is_proven = equivalent.is_exact and reach.cloud is not None

        # The cell with the greatest excess decides for a bus: among its affected cells, if it has any.
        has_affected = is_affected.any(axis=0)
        cells = np.where(is_affected | ~has_affected, excess, -np.inf).argmax(axis=0)
        deciding = cells, np.arange(len(buses))
        return JudgedSide(
            side,
            situation,
            equivalent,
            reach,
            buses,
            cells,
            before_pct=before[deciding],
            after_pct=after[deciding],
            limit_pct=limit,
            excess=excess[deciding],
            is_moved=np.abs(ratio - 1).max(axis=0) > ROUNDING,
            is_affected=has_affected,
            is_taken_out=(is_affected & ~was_out).any(axis=0) & is_proven,
        )
