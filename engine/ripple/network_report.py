"""The part of a report that tells the operator the level at each bus of the network."""

from typing import TYPE_CHECKING

import numpy as np

from engine.arrays import Floats
from engine.report.network import AffectedBus, NetworkLevels, SituationLevels
from engine.ripple.rules.network_judging import (
    change_of_current_a,
    judged_network_if_any,
    transmitter_current_a,
)
from engine.ripple.site_at_frequency import SiteAtFrequency

if TYPE_CHECKING:  # SciPy would slow the cases that have no network
    from engine.ripple.network_band import JudgedNetwork, JudgedSituation, Side

_NORMAL_STATE = 0  # the abnormal switching states are numbered from 1
_DECIMALS = 4


def levels_of(subject: SiteAtFrequency) -> NetworkLevels | None:
    """Returns each bus's level in each situation, or None if not even the normal state can be calculated."""
    network = judged_network_if_any(subject)
    if network is None:
        return None
    situations = [_levels_in(subject, network, judged) for judged in network.situations if judged.covers_all]
    if not any(levels.situation.state == _NORMAL_STATE for levels in situations):
        return None
    operated = network.attached.operated
    return NetworkLevels(
        frequency_hz=subject.frequency_hz,
        exact=network.is_exact,
        affected=_affected_buses(network),
        situations=situations,
        is_settled=network.is_bounded,
        states=operated.state_effects,
        unserved_in=[operated.operation.states[state - 1].name for state in network.attached.unserved_states],
        doubts=operated.doubts(subject.frequency_hz),
    )


def _affected_buses(network: "JudgedNetwork") -> list[AffectedBus]:
    """Each affected bus once for each side of its band, in its worst situation. The worst bus is first."""
    all_judged = [*network.of("low"), *network.of("high")]
    taken_out = {
        (judged.side, bus) for judged in all_judged for bus in judged.buses[judged.is_taken_out].tolist()
    }
    affected = [
        (judged.excess[column], judged, column)
        for judged in all_judged
        for column in np.flatnonzero(judged.is_affected).tolist()
    ]
    worst_first = sorted(affected, key=lambda entry: entry[0], reverse=True)
    found: dict[tuple[Side, int], AffectedBus] = {}
    for _excess, judged, column in worst_first:
        bus = int(judged.buses[column])
        if (judged.side, bus) in found:
            continue
        found[judged.side, bus] = AffectedBus(
            bus=network.attached.buses.id[bus],
            name=network.attached.buses.name[bus],
            side=judged.side,
            newly=(judged.side, bus) in taken_out,
            before_pct=judged.before_pct[column],
            after_pct=judged.after_pct[column],
            limit_pct=judged.limit_pct[column],
            situation=judged.situation,
        )
    return list(found.values())


def _levels_in(
    subject: SiteAtFrequency, network: "JudgedNetwork", judged: "JudgedSituation"
) -> SituationLevels:
    """The extremes of each bus over the cells of one situation."""
    either_side = judged.low  # both sides hold the same solution
    equivalent = either_side.equivalent
    # The tables are cells × buses. Their last column repeats the installation's own bus, and is left out.
    lowest_before = network.sent_pct * equivalent.lowest[:, :-1]
    highest_before = network.sent_pct * equivalent.highest[:, :-1]
    lowest_after = lowest_before * either_side.reach.least[:, :-1]
    highest_after = highest_before * either_side.reach.greatest[:, :-1]
    current_a = None
    if equivalent.admittance is not None:
        current_a = transmitter_current_a(subject, equivalent.admittance)
    return SituationLevels(
        situation=either_side.situation,
        buses=[network.attached.buses.id[bus] for bus in either_side.buses],
        before_pct=_stored(lowest_before.min(axis=0)),
        least_pct=_stored(lowest_after.min(axis=0)),
        greatest_pct=_stored(highest_after.max(axis=0)),
        current_a=current_a,
        change_a=change_of_current_a(subject, network, judged),
    )


def _stored(levels_pct: Floats) -> list[float]:
    stored: list[float] = levels_pct.round(_DECIMALS).tolist()
    return stored
