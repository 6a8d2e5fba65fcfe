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

_NORMAL_STATE = 0  # among a network's switching states
_ROUNDING = 1e-9


@dataclass(frozen=True)
class LevelCheck:
    """A place and a switching state in which the level must hold. It is scaled from a known level."""

    where: Phrase
    level: VoltageLevel
    measured_pct: float  # the known level, in % of Un
    feed: Feed
    measured_on: Feed  # the feed as it was during the measurement

    def extreme(self, least: bool) -> tuple[float, bool, Extreme]:
        """The least or greatest level over the measured one, whether that is exact, and its state."""
        if self.feed is self.measured_on:
            found = self.feed.least_ratio if least else self.feed.greatest_ratio
            return found.value, found.exact, found
        found = self.feed.least_level if least else self.feed.greatest_level
        # The weekly minimum is taken to belong to the normal feed's weakest state.
        idle = self.measured_on.idle_level(upper_bound=least)
        return found.value / idle.value, found.exact and idle.exact, found

    def level_pct(self, least: bool) -> float:
        """The least or greatest level with the installation, in % of Un."""
        ratio, _is_exact, _found = self.extreme(least)
        return self.measured_pct * ratio


def normal_feed(subject: SiteAtFrequency) -> Feed:
    """The feed in the normal switching state. Raises `UnsolvableError` if the operator has given none."""
    subject.need("grid.feed")
    site = subject.site
    if site.attached:
        return site.attached.feeds(site.circuit, subject.frequency_hz)[_NORMAL_STATE]
    return Feed(site.stages(site.feed or ()), site.circuit, subject.frequency_hz)


def abnormal_feeds(subject: SiteAtFrequency) -> list[Feed]:
    """The feeds of the abnormal switching states that the operator has typed, in the order of the case."""
    site = subject.site
    return [Feed(site.stages(places), site.circuit, subject.frequency_hz) for places in site.abnormal_feeds]


def in_state(name: str) -> Phrase:
    """The words that name a typed switching state within a sentence."""
    return phrase("in the switching state “{name}”", name=name)


def level_checks(subject: SiteAtFrequency) -> list[LevelCheck]:
    """Each place and state whose level must hold (PNE 33 3430-6:2011, 3, 3.1.1 and 3.2)."""
    return [*subject.once(own_checks), *subject.once(other_checks)]


def own_checks(subject: SiteAtFrequency) -> list[LevelCheck]:
    """The connection point in the normal state and in a network's other states, if its level was measured."""
    site = subject.site
    grid = site.grid
    if grid.measured_level_pct is None:
        return []
    normal = subject.once(normal_feed)
    where = phrase("at the connection point")
    checks = [LevelCheck(where, grid.level, grid.measured_level_pct, normal, measured_on=normal)]
    in_network = site.attached.feeds(site.circuit, subject.frequency_hz) if site.attached else {}
    for number, feed in in_network.items():
        if number != _NORMAL_STATE:
            where = phrase("in abnormal switching state {number}", number=number)
            checks.append(LevelCheck(where, grid.level, grid.measured_level_pct, feed, measured_on=normal))
    return checks


def other_checks(subject: SiteAtFrequency) -> list[LevelCheck]:
    """The typed abnormal feeds, and the operator's MV network behind the customer's transformer."""
    grid = subject.site.grid
    abnormal = []
    for state, feed in zip(grid.abnormal_feeds, subject.once(abnormal_feeds), strict=True):
        where = in_state(state.name)
        if state.measured_level_pct is None:
            abnormal.append(_from_known_level(subject, where, feed))
        else:
            abnormal.append(LevelCheck(where, grid.level, state.measured_level_pct, feed, measured_on=feed))
    if not grid.shared_mv_load_kw:
        return abnormal
    check_shared_network(subject)
    normal = _from_known_level(subject, phrase("at the connection point"), subject.once(normal_feed))
    shared = [check for above in (normal, *abnormal) for check in _in_shared_network(subject, above)]
    return abnormal + shared


def _from_known_level(subject: SiteAtFrequency, where: Phrase, feed: Feed) -> LevelCheck:
    """A check that starts from the level measured in the normal state, or else from the transmitted one."""
    grid = subject.site.grid
    if grid.measured_level_pct is not None:
        return LevelCheck(where, grid.level, grid.measured_level_pct, feed, subject.once(normal_feed))
    subject.need("grid.transmitter.level_pct")
    sent_pct = (grid.transmitter and grid.transmitter.level_pct) or 0
    at_transmitter = Feed((), Bus(()), subject.frequency_hz)
    return LevelCheck(where, grid.level, sent_pct, feed, measured_on=at_transmitter)


def check_shared_network(subject: SiteAtFrequency) -> None:
    """Raises `UnsolvableError` if the operator's MV network has no place in the site's tree."""
    if subject.site.grid.shared_mv_load_kw and not subject.site.sharing_transformers:
        wording = phrase(
            "The operator's MV network hangs behind a transformer from high to medium voltage, but the "
            "installation lists none. Its level is unknown, so an engineer must decide."
        )
        raise UnsolvableError(wording, "installation.equipment")


def _in_shared_network(subject: SiteAtFrequency, above: LevelCheck) -> Iterator[LevelCheck]:
    """A check of the operator's MV network behind each transformer that may feed it.

    The feed of `above` goes on through that transformer, and the operator's network is a load on its lower
    busbar.
    """
    site = subject.site
    load = Load(type="load", power_kw=site.grid.shared_mv_load_kw or 0)
    for place in site.sharing_transformers:
        network = place_feed([load], place.kv_below, ("grid", "shared_mv_load_kw"))
        stages = list(above.feed.stages)
        for branch, beside in route_to(site.circuit, site.branch_at[place]):
            if stages:  # else it hangs on the transmitter's busbar, whose level it cannot change
                stages[-1] = _with(stages[-1], beside)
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
    """The stage with more equipment at its lower end."""
    return Branch(stage.place, stage.port, Bus(stage.below.members + more.members))


def divider_working(extreme: Extreme, nominal_kv: float) -> list[Quantity]:
    """The figures that a finding shows of the voltage divider in the deciding state, with ohms per phase."""
    working = []
    if extreme.feed_impedance is not None:
        feed = extreme.feed_impedance * nominal_kv**2
        working.append(quantity("feed_r_ohm", _("Resistance of the feed"), feed.real, "Re Zf"))
        working.append(quantity("feed_x_ohm", _("Reactance of the feed"), feed.imag, "Im Zf"))
    if extreme.admittance:
        own = nominal_kv**2 / extreme.admittance
        working.append(quantity("installation_r_ohm", _("Resistance of the installation"), own.real, "Re Z"))
        working.append(quantity("installation_x_ohm", _("Reactance of the installation"), own.imag, "Im Z"))
    if extreme.feed_gain is not None and abs(extreme.feed_gain - 1) > _ROUNDING:
        label = _("Level without the installation over that at the start")
        working.append(quantity("feed_gain", label, extreme.feed_gain, "g"))
    return working
