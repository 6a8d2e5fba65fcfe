"""Feeds that stand for a network.

The neighbours are the approved plants and the stepped shunts, whose states vary. A combination gives each of
them one state, and a cell of an equivalent holds one combination or a group of them. The states of such a
feed are the network's light and heavy load with each combination.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from engine.arrays import Complexes, Floats
from engine.circuit.clouds import Terms
from engine.circuit.elements import UnsolvableError
from engine.circuit.feed import MOST_PAIRS, Extreme, Feed
from engine.circuit.outline import UnboundedError
from engine.circuit.tree import Bus, Switch
from engine.circuit.unbalanced import is_unbalanced
from engine.propagation.equivalent import Equivalent, OwnReach
from engine.propagation.plant import PlantAdmittances
from engine.propagation.viewpoint import Viewpoint
from engine.wording import Phrase, phrase

TOO_MANY_STATES = phrase(
    "The levels in the network cannot be settled for this site, so an engineer must decide."
)
_MOST_SEARCHES = 16  # for a site whose own states cannot be multiplied out


def feed_over(
    viewpoints: Sequence[Viewpoint], installation: Bus, plant: PlantAdmittances, hz: float, may_be_exact: bool
) -> Feed:
    """The feed over every combination: exact where they are few, and else a bound on the safe side.

    `may_be_exact` is false where its levels are held against a limit that is itself a bound.
    """
    equivalents = [each.varied for each in viewpoints if each.varied]
    if len(equivalents) < len(viewpoints):
        return UnsettledFeed(TOO_MANY_STATES, installation, hz)
    is_exact = may_be_exact and all(each.is_exact for each in equivalents)
    if is_exact and (is_unbalanced(installation) or _is_affordable(equivalents, plant)):
        return _ListedFeed(viewpoints, equivalents, installation, hz, plant.terms)
    if is_unbalanced(installation):
        return UnsettledFeed(TOO_MANY_STATES, installation, hz)
    return _BoundedFeed(viewpoints, equivalents, installation, hz, plant)


def tried_feed(
    viewpoints: Sequence[Viewpoint], installation: Bus, plant: PlantAdmittances, hz: float
) -> Feed:
    """The feed over some single combinations. It can prove that a limit breaks, but not that it holds."""
    equivalents = [each.tried for each in viewpoints]
    terms = plant.terms if _is_affordable(equivalents, plant) else [plant.outermost_states]
    return _ListedFeed(viewpoints, equivalents, installation, hz, terms)


def _is_affordable(equivalents: Sequence[Equivalent], plant: PlantAdmittances) -> bool:
    """Whether `Feed` can settle every combination with every state of the installation."""
    count = sum(len(each.lowest) for each in equivalents)
    if plant.every_state:
        return count * len(plant.every_state.points) <= MOST_PAIRS
    return count <= _MOST_SEARCHES


class _NetworkFeed(Feed):
    """A feed without stages, whose values come from a network's equivalents at the site's bus."""

    def __init__(
        self, viewpoints: Sequence[Viewpoint], equivalents: Sequence[Equivalent], installation: Bus, hz: float
    ) -> None:
        super().__init__((), installation, hz)
        self._viewpoints = viewpoints
        self._equivalents = equivalents
        # For each cell, the level at the site's own bus without the installation. That bus is the last.
        self._lowest = np.concatenate([each.lowest[:, -1] for each in equivalents])
        self._highest = np.concatenate([each.highest[:, -1] for each in equivalents])

    def idle_level(self, upper_bound: bool) -> Extreme:
        """The least level without the installation.

        An approved plant may not have run yet when the level was measured, so the upper bound leaves them all
        out.
        """
        if upper_bound:
            as_filed = min(float(each.as_filed.lowest[0, -1]) for each in self._viewpoints)
            return Extreme(as_filed, exact=True, state={})
        is_exact = all(each.is_exact for each in self._equivalents)
        return Extreme(float(self._lowest.min()), exact=is_exact, state={})


class _ListedFeed(_NetworkFeed):
    """A feed in which each cell of the equivalents is one combination, and so one of its states."""

    def __init__(
        self,
        viewpoints: Sequence[Viewpoint],
        equivalents: Sequence[Equivalent],
        installation: Bus,
        hz: float,
        terms: Terms,
    ) -> None:
        super().__init__(viewpoints, equivalents, installation, hz)
        count = len(self._lowest)
        # `Feed` counts its states by what hangs on it. This switch draws nothing, but has that many.
        states = Switch(None, lambda hz: np.zeros((len(hz), count), np.complex128), None, range(count))
        self._existing = Bus((states,))
        self._terms = terms

    @cached_property
    def _sources(self) -> tuple[Floats, Complexes]:
        return self._lowest, np.concatenate([each.transfer.impedance[:, 0] for each in self._equivalents])

    @cached_property
    def _upstream(self) -> Bus:
        raise UnsolvableError(TOO_MANY_STATES)

    def _level_bound(self, installation: Bus, least: bool) -> float:
        raise UnsolvableError(TOO_MANY_STATES)


class _BoundedFeed(_NetworkFeed):
    """A feed whose combinations or whose installation's states are too many, so that it gives bounds."""

    def __init__(
        self,
        viewpoints: Sequence[Viewpoint],
        equivalents: Sequence[Equivalent],
        installation: Bus,
        hz: float,
        plant: PlantAdmittances,
    ) -> None:
        super().__init__(viewpoints, equivalents, installation, hz)
        self._plant = plant

    @cached_property
    def _reach(self) -> OwnReach:
        try:
            reaches = [each.own_reach(self._plant) for each in self._equivalents]
        except UnboundedError:
            raise UnsolvableError(TOO_MANY_STATES) from None
        return OwnReach(
            least=np.concatenate([each.least for each in reaches]),
            greatest=np.concatenate([each.greatest for each in reaches]),
            drawn=np.concatenate([each.drawn for each in reaches]),
        )

    @cached_property
    def least_ratio(self) -> Extreme:
        return Extreme.bound(self._reach.least.min())

    @cached_property
    def greatest_ratio(self) -> Extreme:
        return Extreme.bound(self._reach.greatest.max())

    @cached_property
    def least_level(self) -> Extreme:
        return Extreme.bound((self._lowest * self._reach.least).min())

    @cached_property
    def greatest_level(self) -> Extreme:
        return Extreme.bound((self._highest * self._reach.greatest).max())

    @cached_property
    def greatest_added_admittance(self) -> Extreme:
        return Extreme.bound((self._highest**2 * self._reach.drawn).max())


class UnsettledFeed(Feed):
    """A feed that raises `UnsolvableError` when it is used, so that only its findings become `review`."""

    def __init__(self, reason: Phrase, installation: Bus, hz: float) -> None:
        super().__init__((), installation, hz)
        self._reason = reason

    @cached_property
    def _sources(self) -> tuple[Floats, Complexes]:
        raise UnsolvableError(self._reason)
