"""Feeds that stand for a network. Their states are its loads with each combination of its neighbours."""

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
    """Over every combination: exact where they are few, else a bound on the safe side.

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
    """Over single combinations. They prove what breaks a limit, but not that it holds in all."""
    equivalents = [each.tried for each in viewpoints]
    terms = plant.terms if _is_affordable(equivalents, plant) else [plant.outermost_states]
    return _ListedFeed(viewpoints, equivalents, installation, hz, terms)


def _is_affordable(equivalents: Sequence[Equivalent], plant: PlantAdmittances) -> bool:
    count = sum(len(each.lowest) for each in equivalents)
    return (
        count * len(plant.every_state.points) <= MOST_PAIRS if plant.every_state else count <= _MOST_SEARCHES
    )


class _NetworkFeed(Feed):
    def __init__(
        self, viewpoints: Sequence[Viewpoint], equivalents: Sequence[Equivalent], installation: Bus, hz: float
    ) -> None:
        super().__init__((), installation, hz)
        self._viewpoints, self._equivalents = viewpoints, equivalents
        self._lowest = np.concatenate([each.lowest[:, -1] for each in equivalents])
        self._highest = np.concatenate([each.highest[:, -1] for each in equivalents])

    def idle_level(self, upper_bound: bool) -> Extreme:
        """An approved plant may not have run yet when the level was measured, so the upper bound has none."""
        if upper_bound:
            return Extreme(min(float(each.as_filed.lowest[0, -1]) for each in self._viewpoints), True, {})
        return Extreme(float(self._lowest.min()), all(each.is_exact for each in self._equivalents), {})


class _ListedFeed(_NetworkFeed):
    """Each cell of its equivalents is one combination, and so one state of the feed."""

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
        states = Switch(None, lambda hz: np.zeros((len(hz), count), np.complex128), None, range(count))
        self._existing, self._terms = Bus((states,)), terms

    @cached_property
    def _sources(self) -> tuple[Floats, Complexes]:
        return self._lowest, np.concatenate([each.transfer.impedance[:, 0] for each in self._equivalents])

    @cached_property
    def _upstream(self) -> Bus:
        raise UnsolvableError(TOO_MANY_STATES)

    def _level_bound(self, installation: Bus, least: bool) -> float:
        raise UnsolvableError(TOO_MANY_STATES)


class _BoundedFeed(_NetworkFeed):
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
        return _bound(self._reach.least.min())

    @cached_property
    def greatest_ratio(self) -> Extreme:
        return _bound(self._reach.greatest.max())

    @cached_property
    def least_level(self) -> Extreme:
        return _bound((self._lowest * self._reach.least).min())

    @cached_property
    def greatest_level(self) -> Extreme:
        return _bound((self._highest * self._reach.greatest).max())

    @cached_property
    def greatest_added_admittance(self) -> Extreme:
        return _bound((self._highest**2 * self._reach.drawn).max())


class UnsettledFeed(Feed):
    """Whatever is asked of it raises `UnsolvableError`, so only the findings that need it become `review`."""

    def __init__(self, reason: Phrase, installation: Bus, hz: float) -> None:
        super().__init__((), installation, hz)
        self._reason = reason

    @cached_property
    def _sources(self) -> tuple[Floats, Complexes]:
        raise UnsolvableError(self._reason)


def _bound(value: float) -> Extreme:
    return Extreme(float(value), False, {})
