"""The signal level at a site, in the normal state of its feed and in the others that must hold."""

from collections.abc import Iterator
from dataclasses import dataclass

from engine.case.grid import VoltageLevel
from engine.case.loads import Load
from engine.case.places import place_feed
from engine.circuit.build import build_bus
from engine.circuit.elements import UnsolvableError
from engine.circuit.feed import Extreme, Feed
from engine.circuit.tree import Branch, Bus, route_to
from engine.findings import quantity
from engine.report.document import Quantity
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import Phrase, phrase
from engine.wording import mark as _


@dataclass(frozen=True)
class LevelCheck:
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

    def level_pct(self, least: bool) -> float:
        """With the installation, in % of Un."""
        return self.measured_pct * self.extreme(least)[0]


def normal_feed(subject: SiteAtFrequency) -> Feed:
    subject.need("grid.feed")
    if subject.site.attached:
        return subject.site.attached.feeds(subject.site.circuit, subject.frequency_hz)[0]
    return Feed(subject.site.stages(subject.site.feed or ()), subject.site.circuit, subject.frequency_hz)


def abnormal_feeds(subject: SiteAtFrequency) -> list[Feed]:
    """Those that the operator has typed, in the order of the case."""
    site = subject.site
    return [Feed(site.stages(places), site.circuit, subject.frequency_hz) for places in site.abnormal_feeds]


def in_state(name: str) -> Phrase:
    return phrase("in the switching state “{name}”", name=name)


def level_checks(subject: SiteAtFrequency) -> list[LevelCheck]:
    """Each place and state whose level must hold (PNE 33 3430-6:2011, 3, 3.1.1 and 3.2)."""
    return [*subject.once(own_checks), *subject.once(other_checks)]


def own_checks(subject: SiteAtFrequency) -> list[LevelCheck]:
    """The connection point in the normal state and in a network's other states, if its level was measured."""
    site, grid = subject.site, subject.site.grid
    if grid.measured_level_pct is None:
        return []
    normal = subject.once(normal_feed)
    found = [
        LevelCheck(phrase("at the connection point"), grid.level, grid.measured_level_pct, normal, normal)
    ]
    in_network = site.attached.feeds(site.circuit, subject.frequency_hz) if site.attached else {}
    for number, feed in in_network.items():
        if number:
            where = phrase("in abnormal switching state {number}", number=number)
            found.append(LevelCheck(where, grid.level, grid.measured_level_pct, feed, normal))
    return found


def other_checks(subject: SiteAtFrequency) -> list[LevelCheck]:
    """The typed abnormal feeds, and the operator's MV network behind the customer's transformer."""
    grid = subject.site.grid
    found = []
    for state, feed in zip(grid.abnormal_feeds, subject.once(abnormal_feeds), strict=True):
        if state.measured_level_pct is None:
            found.append(_from_known_level(subject, in_state(state.name), feed))
        else:
            found.append(LevelCheck(in_state(state.name), grid.level, state.measured_level_pct, feed, feed))
    if not grid.shared_mv_load_kw:
        return found
    check_shared_network(subject)
    normal = _from_known_level(subject, phrase("at the connection point"), subject.once(normal_feed))
    return found + [behind for above in (normal, *found) for behind in _in_shared_network(subject, above)]


def _from_known_level(subject: SiteAtFrequency, where: Phrase, feed: Feed) -> LevelCheck:
    """From the measurement in the normal state or, without one, from the transmitted level."""
    grid = subject.site.grid
    if grid.measured_level_pct is not None:
        return LevelCheck(where, grid.level, grid.measured_level_pct, feed, subject.once(normal_feed))
    subject.need("grid.transmitter.level_pct")
    at_transmitter = Feed((), Bus(()), subject.frequency_hz)
    return LevelCheck(
        where, grid.level, (grid.transmitter and grid.transmitter.level_pct) or 0, feed, at_transmitter
    )


def check_shared_network(subject: SiteAtFrequency) -> None:
    """Raises `UnsolvableError` if the operator's MV network has no place in the site's tree."""
    if subject.site.grid.shared_mv_load_kw and not subject.site.sharing_transformers:
        wording = phrase(
            "The operator's MV network hangs behind a transformer from high to medium voltage, but the "
            "installation lists none. Its level is unknown, so an engineer must decide."
        )
        raise UnsolvableError(wording, "installation.equipment")


def _in_shared_network(subject: SiteAtFrequency, above: LevelCheck) -> Iterator[LevelCheck]:
    """The feed goes on through the customer's transformer, to the operator's network on its lower busbar."""
    site = subject.site
    load = Load(type="load", power_kw=site.grid.shared_mv_load_kw or 0)
    for place in site.sharing_transformers:
        network = place_feed([load], place.kv_below, ("grid", "shared_mv_load_kw"))
        stages = list(above.feed.stages)
        for branch, beside in route_to(site.circuit, site.branch_at[place]):
            stages[-1:] = [_with(stage, beside) for stage in stages[-1:]]
            stages.append(Branch(branch.place, branch.port, Bus(())))
        stages[-1] = _with(stages[-1], build_bus(network, site.modelling))
        feed = Feed(stages, site.branch_at[place].below, subject.frequency_hz)
        where = phrase("in the operator's network behind {element}", element=place.designator)
        if above.feed is not subject.once(normal_feed):
            where = phrase("{place}, {state},", place=where, state=above.where)
        subject.assumptions.append(
            phrase("The operator's MV network is taken as a resistive load, from a quarter to full.")
        )
        yield LevelCheck(where, "MV", above.measured_pct, feed, above.measured_on)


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
