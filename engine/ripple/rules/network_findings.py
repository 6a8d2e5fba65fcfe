"""The findings on a network's lowest and highest level. They name no bus, since applicants read them.

Each of the two concerns one side of the band. A `JudgedSide` holds that side in one situation, with one
column for each bus. This module needs SciPy, so it is imported only for a case that has a network.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import assert_never

import numpy as np

from engine.arrays import Flags
from engine.circuit.switching import settings_of
from engine.findings import quantity
from engine.propagation.band import ROUNDING, factor_name
from engine.report.document import Finding, Status
from engine.ripple.generation import is_exempt
from engine.ripple.network_band import JudgedNetwork, JudgedSide, Side
from engine.ripple.network_feeds import TOO_MANY_STATES
from engine.ripple.network_proof import NOT_ALL_TRIED, proven_value
from engine.ripple.network_reservations import of_low_voltage, of_the_measurement, of_the_place
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _

_FINDING_IDS: dict[Side, str] = {"low": "network_lowest_level", "high": "network_highest_level"}
_RESULTS: dict[Side, str] = {
    "low": _(
        "In the network, the signal may fall to {value} % of Un {situation}, and at least {limit} % "
        "are required."
    ),
    "high": _(
        "In the network, the signal may rise to {value} % of Un {situation}, and at most {limit} % "
        "are allowed."
    ),
}


@dataclass(frozen=True)
class _BusLevel:
    """One bus in one situation. Its levels are in % of Un."""

    judged: JudgedSide
    column: int

    @property
    def before_pct(self) -> float:
        return float(self.judged.before_pct[self.column])

    @property
    def after_pct(self) -> float:
        return float(self.judged.after_pct[self.column])

    @property
    def limit_pct(self) -> float:
        return float(self.judged.limit_pct[self.column])


def findings_on(subject: SiteAtFrequency, network: JudgedNetwork) -> Iterator[Finding]:
    """Yields the finding on each side of the band. Exempt generation gets one only if it needs review.

    A reservation is a reason why the site cannot pass, even where the calculated levels keep their band.
    """
    for side in _FINDING_IDS:
        reservations = [
            *of_the_place(network.attached, subject.frequency_hz),
            *of_the_measurement(subject, network, side),
        ]
        if is_exempt(subject):
            yield from _on_own_bus(subject, network, side, reservations)
        else:
            reservations += of_low_voltage(subject, network, side)
            yield _on_all_buses(subject, network, side, reservations)


def _on_own_bus(
    subject: SiteAtFrequency, network: JudgedNetwork, side: Side, reservations: list[Phrase]
) -> Iterator[Finding]:
    """Exempt generation answers for no other bus and fails nothing, but its own bus must keep the band."""
    finding_id = _FINDING_IDS[side]
    own = network.own_level(side)
    if own.excess > ROUNDING:
        wording = phrase(
            "The generation is exempt, but its connection point may have {value} % of Un, against the limit "
            "of {limit} %. An engineer must decide.",
            value=rounded(own.after_pct, own.limit_pct),
            limit=rounded(own.limit_pct, own.after_pct, digits=4),
        )
        yield subject.finding(
            finding_id,
            "review",
            wording,
            *reservations,
            value=own.after_pct,
            limit=own.limit_pct,
            unit="%",
            bound=not network.is_exact,
            limits=_limit_names(side, [subject.site.grid.nominal_kv]),
        )
    elif not network.is_bounded:
        yield subject.finding(finding_id, "review", TOO_MANY_STATES, *reservations)
    elif reservations:
        yield subject.finding(finding_id, "review", *reservations)


def _on_all_buses(
    subject: SiteAtFrequency, network: JudgedNetwork, side: Side, reservations: list[Phrase]
) -> Finding:
    situations = network.of(side)
    status, reasons = _status_and_reasons(situations, own_bus=network.attached.bus)
    if status != "fail" and not network.is_bounded:
        return subject.finding(_FINDING_IDS[side], "review", TOO_MANY_STATES, *reservations, bound=True)

    # Without a bound on all states, the value is that of a failing state that was calculated exactly.
    exact_situations = [judged for judged in situations if judged.is_exact]
    worst = _deciding_bus(situations if network.is_bounded else exact_situations)
    result = phrase(
        _RESULTS[side],
        value=rounded(worst.after_pct, worst.limit_pct),
        limit=rounded(worst.limit_pct, worst.after_pct, digits=4),
        situation=worst.judged.situation.wording(),
    )
    if status == "pass" and reservations:
        status = "review"
        sentences = [*reservations, result, *reasons]
    else:
        sentences = [result, *reasons, *reservations]
    if not network.is_bounded:
        sentences.append(NOT_ALL_TRIED)
    elif status == "fail" and not network.is_exact:
        proof = _deciding_bus(exact_situations)
        sentences.append(proven_value(proof.after_pct, proof.limit_pct, "%"))

    formula = "u = |u0 − Zk · g / (Z + Zf)|"
    voltages_kv = [kv for judged in situations for kv in np.unique(network.attached.buses.kv[judged.buses])]
    return subject.finding(
        _FINDING_IDS[side],
        status,
        *sentences,
        value=worst.after_pct,
        limit=worst.limit_pct,
        unit="%",
        bound=network.is_bounded and not network.is_exact,
        state=settings_of(worst.judged.state_for(worst.column)),
        working=[
            quantity("before_pct", _("Level without the installation"), worst.before_pct, "u0"),
            quantity("level_pct", _("Level with the installation"), worst.after_pct, formula),
        ],
        limits=_limit_names(side, voltages_kv),
    )


def _limit_names(side: Side, voltages_kv: Sequence[float]) -> list[str]:
    """The rulebook's limits that set this side of the band, for buses of these voltages."""
    match side:
        case "low":
            return sorted({factor_name(kv) for kv in voltages_kv})
        case "high":
            return ["highest_level_pct"]
        case _:
            assert_never(side)


def _status_and_reasons(situations: Sequence[JudgedSide], own_bus: int) -> tuple[Status, list[Phrase]]:
    """Only a bus that the installation is proven to take out of its band fails it."""
    taken_out: set[int] = set()
    affected: set[int] = set()
    proven_affected: set[int] = set()
    for judged in situations:
        taken_out |= _buses_where(judged, judged.is_taken_out)
        affected |= _buses_where(judged, judged.is_affected)
        if judged.is_exact:
            proven_affected |= _buses_where(judged, judged.is_affected)

    if taken_out:
        template = _("Buses that the installation takes past the limit: {count}.")
        return "fail", [phrase(template, count=len(taken_out))]
    if own_bus in proven_affected:
        template = _(
            "The connection point is past the limit without the installation too. An engineer must decide."
        )
        return "review", [phrase(template)]
    if proven_affected:
        template = _("Buses that are past the limit already and get worse: {count}. An engineer must decide.")
        return "review", [phrase(template, count=len(proven_affected))]
    if affected:
        template = _("Buses that the installation may take past the limit: {count}. An engineer must decide.")
        return "review", [phrase(template, count=len(affected))]
    if outside := _buses_outside(situations):
        template = _(
            "Other buses are past the limit already, and the installation makes them no worse: {count}."
        )
        return "pass", [phrase(template, count=len(outside))]
    return "pass", []


def _buses_where(judged: JudgedSide, flags: Flags) -> set[int]:
    return set(judged.buses[flags].tolist())


def _buses_outside(situations: Sequence[JudgedSide]) -> set[int]:
    """The buses that are past their limit with the installation, in any of the situations."""
    return {bus for judged in situations for bus in _buses_where(judged, judged.excess > ROUNDING)}


def _deciding_bus(situations: Sequence[JudgedSide]) -> _BusLevel:
    """The bus whose level the finding shows: the candidate that is worst against its limit."""
    excesses = [
        np.where(is_candidate, judged.excess, -np.inf)
        for judged, is_candidate in zip(situations, _candidates(situations), strict=True)
    ]
    worst = int(np.argmax([excess.max() for excess in excesses]))
    return _BusLevel(situations[worst], column=int(excesses[worst].argmax()))


def _candidates(situations: Sequence[JudgedSide]) -> list[Flags]:
    """For each situation, the buses that the finding may show. They are the first group that has any:

    1. the buses outside their band for which the installation answers;
    2. those that keep their band, and whose level the installation moves;
    3. all that keep their band.
    """
    affected = [judged.is_affected for judged in situations]
    if any(flags.any() for flags in affected):
        return affected
    outside = list(_buses_outside(situations))
    inside = [~np.isin(judged.buses, outside) for judged in situations]
    moved = [flags & judged.is_moved for flags, judged in zip(inside, situations, strict=True)]
    if any(flags.any() for flags in moved):
        return moved
    return inside
