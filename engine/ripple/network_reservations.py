"""Why a site cannot pass in a network, even where the calculated levels keep their band."""

from collections.abc import Iterator

from engine.circuit.elements import UnsolvableError
from engine.findings import at_least, at_most
from engine.ripple.network import IN_DOUBT, Attached, not_served_in
from engine.ripple.network_band import JudgedNetwork, Side
from engine.ripple.network_limits import low_voltage_band
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import Phrase, phrase, rounded


def of_the_place(attached: Attached, hz: float) -> list[Phrase]:
    """Those that hold for any installation at this bus."""
    unserved = [not_served_in(state) for state in attached.unserved_states if state]
    doubts = attached.operated.doubts(hz)
    return [*unserved, *([IN_DOUBT] if doubts else []), *doubts]


def of_the_measurement(subject: SiteAtFrequency, outcome: JudgedNetwork, side: Side) -> Iterator[Phrase]:
    """The model may give more signal than was measured, and approved plants may not have run at the time.

    So the model's level at the site's own bus is scaled to the measurement, and held against the band again.
    """
    measured = subject.site.grid.measured_level_pct
    if measured is None:
        return
    own = outcome.own_level(side)
    normal = [each for each in outcome.attached.viewpoints(subject.frequency_hz) if not each.solved.state]
    # The weekly minimum is taken to belong to the weaker of the two loads.
    modelled = outcome.sent_pct * min(float(each.as_filed.lowest[0, -1]) for each in normal)
    level = own.after_pct * measured / modelled
    if not (at_least if side == "low" else at_most)(level, own.limit_pct):
        yield phrase(
            "Going by its measured level, the connection point may have {value} % of Un, against the limit "
            "of {limit} %, so an engineer must decide.",
            value=rounded(level, own.limit_pct),
            limit=rounded(own.limit_pct, level, digits=4),
        )


def of_low_voltage(subject: SiteAtFrequency, outcome: JudgedNetwork, side: Side) -> Iterator[Phrase]:
    """The drop or rise of TOR D3 V2.1, 3.3, in each abnormal switching state.

    It names no such states, so they are left to an engineer, as typed abnormal feeds are.
    """
    site, hz, attached = subject.site, subject.frequency_hz, outcome.attached
    if site.grid.level != "LV" or "lv_level_rise_pct" not in subject.rulebook.limits:
        return
    band = low_voltage_band(subject.limit, site.grid.operate_level_pct or 0, hz)
    for state in range(1, len(attached.operated.served)):
        if state in attached.unserved_states:
            continue
        try:
            above, below = attached.below_medium_voltage(site.circuit, hz, state)
            if side == "low":
                holds = at_least(below.least_level.value, band.least(outcome.sent_pct * above))
            else:
                holds = at_most(below.greatest_level.value, band.most)
        except UnsolvableError:
            holds = False
        if not holds:
            yield phrase(
                "In abnormal switching state {number} the signal may differ too much from that in medium "
                "voltage, so an engineer must decide.",
                number=state,
            )
