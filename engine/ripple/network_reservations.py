"""The reservations on a site in a network: why it cannot pass, even where the levels keep their band."""

from collections.abc import Iterator
from typing import assert_never

from engine.circuit.elements import UnsolvableError
from engine.findings import at_least, at_most
from engine.ripple.network import IN_DOUBT, Attached, not_served_in
from engine.ripple.network_band import JudgedNetwork, Side
from engine.ripple.network_limits import low_voltage_band
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import Phrase, phrase, rounded


def of_the_place(attached: Attached, hz: float) -> list[Phrase]:
    """The reservations that hold for any installation at this bus."""
    unserved = [not_served_in(state) for state in attached.unserved_states if state]
    doubts = attached.operated.doubts(hz)
    return [*unserved, *([IN_DOUBT] if doubts else []), *doubts]


def of_the_measurement(subject: SiteAtFrequency, judged: JudgedNetwork, side: Side) -> Iterator[Phrase]:
    """A reservation if the site's own level leaves this side of the band, going by its measurement.

    The model may give more signal than was measured, and approved plants may not have run at the time. So the
    model's level at the site's own bus is scaled to the measurement, and held against the band again.
    """
    measured = subject.site.grid.measured_level_pct
    if measured is None:
        return
    own = judged.own_level(side)
    normal = [each for each in judged.attached.viewpoints(subject.frequency_hz) if not each.solved.state]
    # The weekly minimum is taken to belong to the weaker of the two loads.
    modelled = judged.sent_pct * min(float(each.as_filed.lowest[0, -1]) for each in normal)
    level = own.after_pct * measured / modelled
    match side:
        case "low":
            holds = at_least(level, own.limit_pct)
        case "high":
            holds = at_most(level, own.limit_pct)
        case _:
            assert_never(side)
    if not holds:
        yield phrase(
            "Going by its measured level, the connection point may have {value} % of Un, against the limit "
            "of {limit} %, so an engineer must decide.",
            value=rounded(level, own.limit_pct),
            limit=rounded(own.limit_pct, level, digits=4),
        )


def of_low_voltage(subject: SiteAtFrequency, judged: JudgedNetwork, side: Side) -> Iterator[Phrase]:
    """A reservation for each abnormal switching state with more drop or rise than TOR D3 V2.1, 3.3, allows.

    That clause names no such states, so they are left to an engineer, as typed abnormal feeds are.
    """
    site = subject.site
    hz = subject.frequency_hz
    attached = judged.attached
    if site.grid.level != "LV" or "lv_level_rise_pct" not in subject.rulebook.limits:
        return
    band = low_voltage_band(subject.limit, site.grid.operate_level_pct or 0, hz)
    for state in range(1, len(attached.operated.served)):
        if state in attached.unserved_states:
            continue
        try:
            level_above, feed = attached.below_medium_voltage(site.circuit, hz, state)
            match side:
                case "low":
                    holds = at_least(feed.least_level.value, band.least(judged.sent_pct * level_above))
                case "high":
                    holds = at_most(feed.greatest_level.value, band.most)
                case _:
                    assert_never(side)
        except UnsolvableError:
            holds = False
        if not holds:
            yield phrase(
                "In abnormal switching state {number} the signal may differ too much from that in medium "
                "voltage, so an engineer must decide.",
                number=state,
            )
