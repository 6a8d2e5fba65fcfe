"""The signal level at a site, in the normal state of its feed and in the others that must hold."""

from collections.abc import Iterator
from dataclasses import dataclass

from engine.case.elements import Transformer
from engine.case.loads import Load
from engine.case.places import place_feed
from engine.case.ripple import VoltageLevel, voltage_level
from engine.circuit.build import build_bus
from engine.circuit.feed import Extreme, Feed
from engine.circuit.tree import Branch, Bus, route_to
from engine.findings import quantity
from engine.report import Quantity
from engine.ripple.study import Study
from engine.wording import Phrase, phrase
from engine.wording import mark as _


@dataclass(frozen=True)
class Situation:
    """A place and switching state whose level follows from a measurement."""

    where: Phrase
    level: VoltageLevel
    measured_pct: float
    feed: Feed
    measured_on: Feed  # the feed as it was during the measurement

    def extreme(self, least: bool) -> tuple[float, bool, Extreme]:
        """The level over the measured one, whether that is exact, and the state."""
        if self.feed is self.measured_on:
            found = self.feed.least_ratio if least else self.feed.greatest_ratio
            return found.value, found.exact, found
        found = self.feed.least_level if least else self.feed.greatest_level
        # The weekly minimum is taken to belong to the normal feed's weakest state.
        idle = self.measured_on.idle_level(upper_bound=least)
        return found.value / idle.value, found.exact and idle.exact, found


def normal_feed(study: Study) -> Feed:
    study.need("grid.feed")
    if study.site.attached:
        return study.site.attached.feeds(study.site.circuit, study.frequency_hz)[0]
    return Feed(study.site.stages(study.site.feed or ()), study.site.circuit, study.frequency_hz)


def situations(study: Study) -> list[Situation]:
    """PNE 33 3430-6:2011, 3, 3.1.1 and 3.2."""
    study.need("grid.measured_level_pct")
    site, grid, normal = study.site, study.site.grid, study.once(normal_feed)
    measured = grid.measured_level_pct or 0
    found = [Situation(phrase("at the connection point"), grid.level, measured, normal, normal)]
    for state, places in zip(grid.abnormal_feeds, site.abnormal_feeds, strict=True):
        feed: Feed = Feed(site.stages(places), site.circuit, study.frequency_hz)
        where = phrase("in the switching state “{name}”", name=state.name)
        own = state.measured_level_pct
        found.append(Situation(where, grid.level, own or measured, feed, feed if own else normal))
    for number, feed in (
        site.attached.feeds(site.circuit, study.frequency_hz).items() if site.attached else ()
    ):
        if number:
            where = phrase("in abnormal switching state {number}", number=number)
            found.append(Situation(where, grid.level, measured, feed, normal))
    return found + [behind for above in found for behind in _in_shared_network(study, above)]


def _in_shared_network(study: Study, above: Situation) -> Iterator[Situation]:
    """The feed goes on through the customer's transformer, to the operator's network on its lower busbar."""
    site, load_kw = study.site, study.site.grid.shared_mv_load_kw
    for place, transformer in site.placed(Transformer):
        if not load_kw or (voltage_level(place.kv), voltage_level(transformer.secondary_kv)) != ("HV", "MV"):
            continue
        network = place_feed(
            [Load(type="load", power_kw=load_kw)], place.kv_below, ("grid", "shared_mv_load_kw")
        )
        stages = list(above.feed.stages)
        for branch, beside in route_to(site.circuit, site.branch_at[place]):
            stages[-1:] = [_with(stage, beside) for stage in stages[-1:]]
            stages.append(Branch(branch.place, branch.port, Bus(())))
        stages[-1] = _with(stages[-1], build_bus(network, site.modelling))
        feed = Feed(stages, site.branch_at[place].below, study.frequency_hz)
        where = phrase("in the operator's network behind {element}", element=place.designator)
        if above.feed is not study.once(normal_feed):
            where = phrase("{place}, {state},", place=where, state=above.where)
        study.assumptions.append(
            phrase("The operator's MV network is taken as a resistive load, from a quarter to full.")
        )
        yield Situation(where, "MV", above.measured_pct, feed, above.measured_on)


def _with(stage: Branch, more: Bus) -> Branch:
    return Branch(stage.place, stage.port, Bus(stage.below.members + more.members))


def divider_working(extreme: Extreme, nominal_kv: float) -> list[Quantity]:
    """The two impedances of the voltage divider, in the deciding state."""
    working = []
    if extreme.feed_impedance is not None:
        feed = extreme.feed_impedance * nominal_kv**2
        working.append(quantity("feed_r_ohm", _("Resistance of the feed"), feed.real, "Re Zf"))
        working.append(quantity("feed_x_ohm", _("Reactance of the feed"), feed.imag, "Im Zf"))
    if extreme.admittance:
        own = nominal_kv**2 / extreme.admittance
        working.append(quantity("installation_r_ohm", _("Resistance of the installation"), own.real, "Re Z"))
        working.append(quantity("installation_x_ohm", _("Reactance of the installation"), own.imag, "Im Z"))
    if extreme.feed_gain is not None and abs(extreme.feed_gain - 1) > 1e-9:
        working.append(
            quantity(
                "feed_gain",
                _("Level without the installation over that at the start"),
                extreme.feed_gain,
                "g",
            )
        )
    return working
