"""The level at every bus of the operator's network. The findings name no bus, since applicants read them.

The modules that solve networks are imported where they are used, since SciPy would slow every other case.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from engine.circuit.elements import UnsolvableError
from engine.circuit.switching import settings_of
from engine.circuit.unbalanced import is_unbalanced
from engine.findings import quantity
from engine.propagation.band import ROUNDING, Band, factor_name
from engine.report.document import Finding, Status
from engine.report.network import AffectedBus, NetworkLevels, SituationLevels
from engine.ripple.generation import is_exempt
from engine.ripple.network_proof import NOT_ALL_TRIED, proven_value
from engine.ripple.rule import rule
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _

if TYPE_CHECKING:
    from engine.ripple.network import Attached
    from engine.ripple.network_band import JudgedNetwork, JudgedSide, JudgedSituation, Side

_IDS: dict["Side", str] = {"low": "network_lowest_level", "high": "network_highest_level"}
_RESULTS = {
    "low": _(
        "In the network, the signal may fall to {value} % of Un {situation}, and at least {limit} % "
        "are required."
    ),
    "high": _(
        "In the network, the signal may rise to {value} % of Un {situation}, and at most {limit} % "
        "are allowed."
    ),
}


@rule("network_lowest_level", tor_d3="3, annex C", pne="3, table 1, 10")
@rule("network_highest_level", tor_d3="3", pne="3, figure 1, 10")
def network_levels(subject: SiteAtFrequency) -> Iterator[Finding]:
    """Every bus that the transmitter serves keeps its band, in every situation."""
    site, attached = subject.site, subject.site.attached
    if site.grid.network is None or (attached and attached.is_for_proof):
        return
    if attached is None:
        raise UnsolvableError(phrase("The operator must supply the network's file."), "grid.network")
    from engine.ripple.network_reservations import of_low_voltage, of_the_measurement, of_the_place

    subject.assumptions += [*attached.operated.doubts(subject.frequency_hz), *_assumptions(attached)]
    outcome = subject.once(_outcome)
    for side in _IDS:
        reservations = [
            *of_the_place(attached, subject.frequency_hz),
            *of_the_measurement(subject, outcome, side),
        ]
        if is_exempt(subject):
            yield from _for_exempt_generation(subject, outcome, side, reservations)
        else:
            yield _finding(subject, outcome, side, [*reservations, *of_low_voltage(subject, outcome, side)])


def _for_exempt_generation(
    subject: SiteAtFrequency, outcome: "JudgedNetwork", side: "Side", reservations: list[Phrase]
) -> Iterator[Finding]:
    """It answers for no other bus and fails nothing, but its own bus must have a signal within the band."""
    from engine.ripple.network_feeds import TOO_MANY_STATES

    own = outcome.own_level(side)
    if own.excess > ROUNDING:
        wording = phrase(
            "The generation is exempt, but its connection point may have {value} % of Un, against the limit "
            "of {limit} %. An engineer must decide.",
            value=rounded(own.after_pct, own.limit_pct),
            limit=rounded(own.limit_pct, own.after_pct, digits=4),
        )
        yield subject.finding(
            _IDS[side],
            "review",
            wording,
            *reservations,
            value=own.after_pct,
            limit=own.limit_pct,
            unit="%",
            bound=not outcome.is_exact,
            limits=[factor_name(subject.site.grid.nominal_kv) if side == "low" else "highest_level_pct"],
        )
    elif not outcome.is_bounded:
        yield subject.finding(_IDS[side], "review", TOO_MANY_STATES, *reservations)
    elif reservations:
        yield subject.finding(_IDS[side], "review", *reservations)


def _assumptions(attached: "Attached") -> Iterator[Phrase]:
    yield phrase(
        "The network is taken at full load and at {light} % of it. Each installation that was approved since"
        " its file was made takes its own states or is off, and a shunt with steps takes each of them (this "
        "choice is ours).",
        light=attached.operated.operation.light_load_pct,
    )
    yield phrase(
        "The short-circuit power is that of the network's normal state, from its supplies alone. "
        "One whose own is not known counts as a short circuit."
    )
    yield phrase(
        "Above 500 Hz a bus may have at most 5 % of Un. Under TOR D3, all buses take the multiple for low "
        "voltage and the ceiling of PNE 33 3430-6 (this choice is ours)."
    )
    if attached.operated.network.doubts:
        yield phrase("The short-circuit power of a network that is in doubt counts as unknown.")
    for number, effect in enumerate(attached.operated.state_effects, start=1):
        if effect.idle:
            template = _("Entries of abnormal switching state {number} that change nothing: {count}.")
            yield phrase(template, number=number, count=len(effect.idle))


def _outcome(subject: SiteAtFrequency) -> "JudgedNetwork":
    from engine.ripple.network_band import Judge, JudgedNetwork
    from engine.ripple.network_feeds import TOO_MANY_STATES

    site, hz, attached = subject.site, subject.frequency_hz, subject.site.attached
    subject.need("grid.transmitter.level_pct", "grid.operate_level_pct")
    if attached is None or is_unbalanced(site.circuit):
        raise UnsolvableError(TOO_MANY_STATES)
    viewpoints = attached.viewpoints(hz)
    served = np.concatenate(attached.operated.served)
    of_served = Band.of(subject.limit, site.grid.operate_level_pct or 0, hz, attached.buses.kv[served])
    least = np.zeros(len(attached.buses.kv))
    least[served] = of_served.least
    judge = Judge(attached.plant(site.circuit, hz), _sent_pct(subject), Band(least, of_served.most))
    judged = [each for viewpoint in viewpoints for each in judge.situations(viewpoint)]
    return JudgedNetwork(attached, judge.sent_pct, [each for each in judged if each], is_bounded=all(judged))


def _sent_pct(subject: SiteAtFrequency) -> float:
    return (subject.site.grid.transmitter and subject.site.grid.transmitter.level_pct) or 0


def _finding(
    subject: SiteAtFrequency, outcome: "JudgedNetwork", side: "Side", reservations: list[Phrase]
) -> Finding:
    from engine.ripple.network_feeds import TOO_MANY_STATES

    judged = outcome.of(side)
    status, reasons = _status(outcome, judged)
    if status != "fail" and not outcome.is_bounded:
        return subject.finding(_IDS[side], "review", TOO_MANY_STATES, *reservations, bound=True)
    exact = [each for each in judged if each.is_exact]
    worst, column = _deciding(judged if outcome.is_bounded else exact)
    before, value, limit = (
        float(each[column]) for each in (worst.before_pct, worst.after_pct, worst.limit_pct)
    )
    result = phrase(
        _RESULTS[side],
        value=rounded(value, limit),
        limit=rounded(limit, value, digits=4),
        situation=worst.situation.wording(),
    )
    sentences = [result, *reasons, *reservations]
    if status == "pass" and reservations:
        status, sentences = "review", [*reservations, result, *reasons]
    if not outcome.is_bounded:
        sentences.append(NOT_ALL_TRIED)
    elif status == "fail" and not outcome.is_exact:
        proof, place = _deciding(exact)
        sentences.append(proven_value(float(proof.after_pct[place]), float(proof.limit_pct[place]), "%"))
    factors = {factor_name(kv) for each in judged for kv in np.unique(outcome.attached.buses.kv[each.buses])}
    return subject.finding(
        _IDS[side],
        status,
        *sentences,
        value=value,
        limit=limit,
        unit="%",
        bound=outcome.is_bounded and not outcome.is_exact,
        state=settings_of(worst.state_for(column)),
        working=[
            quantity("before_pct", _("Level without the installation"), before, "u0"),
            quantity("level_pct", _("Level with the installation"), value, "u = |u0 − Zk · g / (Z + Zf)|"),
        ],
        limits=sorted(factors) if side == "low" else ["highest_level_pct"],
    )


def _status(outcome: "JudgedNetwork", judged: list["JudgedSide"]) -> tuple[Status, list[Phrase]]:
    taken_out = {bus for each in judged for bus in each.buses[each.is_taken_out].tolist()}
    affected = {bus for each in judged for bus in each.buses[each.is_affected].tolist()}
    proven = {bus for each in judged if each.is_exact for bus in each.buses[each.is_affected].tolist()}
    outside = _outside(judged)
    if taken_out:
        return "fail", [
            phrase("Buses that the installation takes past the limit: {count}.", count=len(taken_out))
        ]
    if outcome.attached.bus in proven:
        template = _(
            "The connection point is past the limit without the installation too. An engineer must decide."
        )
        return "review", [phrase(template)]
    if proven:
        template = _("Buses that are past the limit already and get worse: {count}. An engineer must decide.")
        return "review", [phrase(template, count=len(proven))]
    if affected:
        template = _("Buses that the installation may take past the limit: {count}. An engineer must decide.")
        return "review", [phrase(template, count=len(affected))]
    template = _("Other buses are past the limit already, and the installation makes them no worse: {count}.")
    return "pass", [phrase(template, count=len(outside))] if outside else []


def _outside(judged: list["JudgedSide"]) -> set[int]:
    return {bus for each in judged for bus in each.buses[each.excess > ROUNDING].tolist()}


def _deciding(judged: list["JudgedSide"]) -> tuple["JudgedSide", int]:
    """The worst affected bus. Without one, the worst of those inside their band, and first of those moved."""
    outside = list(_outside(judged))
    affected = [each.is_affected for each in judged]
    inside = [~np.isin(each.buses, outside) for each in judged]
    moved = [flags & each.is_moved for flags, each in zip(inside, judged, strict=True)]
    among = next((group for group in (affected, moved) if any(flags.any() for flags in group)), inside)
    excesses = [np.where(flags, each.excess, -np.inf) for flags, each in zip(among, judged, strict=True)]
    worst = int(np.argmax([each.max() for each in excesses]))
    return judged[worst], int(excesses[worst].argmax())


@rule("network_current", tor_d3="3", pne="3.3", if_unsolvable="omit")
def network_current(subject: SiteAtFrequency) -> Iterator[Finding]:
    """Informs of the greatest change of the transmitter's current."""
    outcome = _outcome_if_any(subject)
    if outcome and outcome.is_bounded:
        value = max(_change_a(subject, outcome, each) for each in outcome.situations if each.covers_all)
        wording = phrase("The transmitter's current changes by up to {value} A.", value=rounded(value))
        yield subject.finding(
            "network_current", "info", wording, value=value, unit="A", bound=not outcome.is_exact
        )


def levels_of(subject: SiteAtFrequency) -> NetworkLevels | None:
    """What the report tells the operator of each bus. None where the levels cannot be calculated."""
    outcome = _outcome_if_any(subject)
    if outcome is None:
        return None
    operated = outcome.attached.operated
    situations = [_levels(subject, outcome, each) for each in outcome.situations if each.covers_all]
    if not any(each.situation.state == 0 for each in situations):
        return None
    return NetworkLevels(
        frequency_hz=subject.frequency_hz,
        exact=outcome.is_exact,
        affected=_affected_buses(outcome),
        situations=situations,
        is_settled=outcome.is_bounded,
        states=operated.state_effects,
        unserved_in=[operated.operation.states[state - 1].name for state in outcome.attached.unserved_states],
        doubts=operated.doubts(subject.frequency_hz),
    )


def _outcome_if_any(subject: SiteAtFrequency) -> "JudgedNetwork | None":
    try:
        return subject.once(_outcome) if subject.site.attached else None
    except UnsolvableError:
        return None


def _affected_buses(outcome: "JudgedNetwork") -> list[AffectedBus]:
    """Each once for each side of its band, the worst first."""
    judged = [*outcome.of("low"), *outcome.of("high")]
    taken_out = {(each.side, bus) for each in judged for bus in each.buses[each.is_taken_out].tolist()}
    places = [(each, column) for each in judged for column in np.flatnonzero(each.is_affected).tolist()]
    places.sort(key=lambda place: -place[0].excess[place[1]])
    found: dict[tuple[Side, int], AffectedBus] = {}
    for each, column in places:
        bus = int(each.buses[column])
        if (each.side, bus) not in found:
            found[each.side, bus] = AffectedBus(
                bus=outcome.attached.buses.id[bus],
                name=outcome.attached.buses.name[bus],
                side=each.side,
                newly=(each.side, bus) in taken_out,
                before_pct=each.before_pct[column],
                after_pct=each.after_pct[column],
                limit_pct=each.limit_pct[column],
                situation=each.situation,
            )
    return list(found.values())


def _levels(subject: SiteAtFrequency, outcome: "JudgedNetwork", judged: "JudgedSituation") -> SituationLevels:
    equivalent, reach, sent_pct = judged.low.equivalent, judged.low.reach, _sent_pct(subject)
    lowest, highest = sent_pct * equivalent.lowest[:, :-1], sent_pct * equivalent.highest[:, :-1]
    return SituationLevels(
        situation=judged.low.situation,
        buses=[outcome.attached.buses.id[bus] for bus in judged.low.buses],
        before_pct=lowest.min(axis=0).round(4).tolist(),
        least_pct=(lowest * reach.least[:, :-1]).min(axis=0).round(4).tolist(),
        greatest_pct=(highest * reach.greatest[:, :-1]).max(axis=0).round(4).tolist(),
        current_a=None if equivalent.admittance is None else _amperes(subject, equivalent.admittance),
        change_a=_change_a(subject, outcome, judged),
    )


def _change_a(subject: SiteAtFrequency, outcome: "JudgedNetwork", judged: "JudgedSituation") -> float:
    equivalent = judged.low.equivalent
    drawn = equivalent.own_reach(outcome.attached.plant(subject.site.circuit, subject.frequency_hz)).drawn
    return _amperes(subject, float((equivalent.highest[:, -1] ** 2 * drawn).max()))


def _amperes(subject: SiteAtFrequency, admittance: float) -> float:
    from engine.propagation.sweeps import amperes

    return amperes(admittance, _sent_pct(subject), subject.site.grid.transmitter_kv)
