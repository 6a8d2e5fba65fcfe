"""The impedance factors and the impedance that follows from them."""

from collections.abc import Iterator

from engine.case.elements import Line
from engine.case.loads import MeasuredImpedance
from engine.case.machines import Motor
from engine.circuit.switching import settings_of
from engine.findings import quantity
from engine.report import Finding, Quantity, Status
from engine.ripple.factors import (
    Factor,
    deciding_factor,
    exemption,
    full_factor,
    obstacles_to_simplifying,
    phase_factors,
    simplified_factor,
)
from engine.ripple.study import Study, answers
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _

_IDS = {"connection_point": "impedance_factor", "simplified": "simplified_impedance_factor"}


@answers("impedance_factor")
def impedance_factors(study: Study) -> Iterator[Finding]:
    if reason := exemption(study.site):
        for finding_id in _IDS.values():
            yield study.finding(finding_id, "not_applicable", reason)
    elif study.site.has_loads:
        yield from _with_loads(study)
    else:
        yield from _without_loads(study)


@answers()
def required_impedance(study: Study) -> Iterator[Finding]:
    if exemption(study.site):
        return
    factor = deciding_factor(study)
    ohm = factor.limit * factor.base_ohm
    shown = rounded(ohm, digits=4)
    if factor.view == "simplified":
        wording = phrase(
            "At {frequency} Hz, transformer and capacitors together must have an impedance of at least "
            "{ohm} Ω per phase at the connection point, in every operating state.",
            frequency=study.frequency_hz,
            ohm=shown,
        )
    else:
        wording = phrase(
            "At {frequency} Hz, the installation must have an impedance of at least "
            "{ohm} Ω per phase at the connection point, in every operating state.",
            frequency=study.frequency_hz,
            ohm=shown,
        )
    working = [
        *_base_working(factor),
        quantity("limit", _("Least factor"), factor.limit, f"{factor.symbol} min"),
        quantity("required_ohm", _("Required impedance"), ohm, f"{factor.symbol} min · Zb"),
    ]
    yield study.finding("required_impedance", "info", wording, value=ohm, unit="Ω", working=working)


def _with_loads(study: Study) -> Iterator[Finding]:
    doubt = None
    described = any(isinstance(place.element, Motor | MeasuredImpedance) for place in study.site.places)
    if study.site.installation.many_motors and not described:
        doubt = phrase("The installer states that there are many motors but lists none, and must add them.")
    yield _judged(study, full_factor(study), doubt)
    if simplified := simplified_factor(study):
        note = phrase("The loads are known, so this factor does not decide.")
        yield _finding(study, simplified, "info", _comparison(study, simplified), note)


def _without_loads(study: Study) -> Iterator[Finding]:
    full, simplified = full_factor(study), simplified_factor(study)
    obstacles = obstacles_to_simplifying(study)
    if simplified and not obstacles:
        note = phrase("No loads are given, so the simplified factor decides.")
        yield _finding(study, full, "info", _comparison(study, full), note)
        yield _judged(study, simplified, _doubt_from_lines(study))
        return
    request = phrase(
        "The installer must add the loads and motors, since the simplified factor may not decide: {reasons}.",
        reasons=obstacles,
    )
    yield _finding(study, full, "review", request)
    if simplified:
        yield _finding(study, simplified, "review", request)
    elif study.site.grid.level == "MV":
        yield study.finding(_IDS["simplified"], "review", request)


def _doubt_from_lines(study: Study) -> Phrase | None:
    """The simplified factor leaves cables out, but their reactance can tune a bank onto the signal."""
    cabled = simplified_factor(study, with_lines=True) if study.site.all(Line) else None
    if cabled is None or cabled.value is None or cabled.holds:
        return None
    return phrase(
        "With its cables the simplified factor falls to {value}, so the installer must add the loads.",
        value=rounded(cabled.value, cabled.limit),
    )


def _judged(study: Study, factor: Factor, doubt: Phrase | None) -> Finding:
    comparison = _comparison(study, factor)
    if factor.proven_to_fail:
        return _finding(study, factor, "fail", comparison)
    if not factor.holds:
        doubt = phrase("No state below the limit was found, but none is ruled out: an engineer must decide.")
    if doubt:
        return _finding(study, factor, "review", doubt, comparison)
    stricter = study.rulebook.factor_in_figure if study.site.grid.level == "MV" else None
    if stricter and factor.view == "connection_point" and factor.value and factor.value < stricter:
        note = phrase("Figure 10 asks for {stricter} here; the clause is followed.", stricter=stricter)
        return _finding(study, factor, "pass", comparison, note)
    return _finding(study, factor, "pass", comparison)


def _comparison(study: Study, factor: Factor) -> Phrase:
    if factor.value is None:
        return phrase("The installation draws no signal current.")
    if factor.holds:
        template = _("At {frequency} Hz the factor {symbol} is {value} at worst, and {limit} is required.")
    else:
        template = _("At {frequency} Hz the factor {symbol} falls to {value}, below the required {limit}.")
    return phrase(
        template,
        frequency=study.frequency_hz,
        symbol=factor.symbol,
        value=rounded(factor.value, factor.limit),
        limit=factor.limit,
    )


def _finding(study: Study, factor: Factor, status: Status, wording: Phrase, *notes: Phrase) -> Finding:
    working = _base_working(factor)
    if factor.value is not None:
        working += [
            quantity("impedance_ohm", _("Least impedance"), factor.value * factor.base_ohm, "|Z|"),
            quantity("phase_deg", _("Phase in the deciding state"), factor.phase_deg, "arg Z"),
            quantity("factor", _("Factor"), factor.value, f"{factor.symbol} = |Z| / Zb"),
        ]
    if factor.phase:
        notes += (phrase("Phase {phase} decides.", phase=factor.phase),)
        working += [
            quantity("phase_factor", phrase("Factor of phase {phase}", phase=each.phase or ""), each.value)
            for each in phase_factors(study)
            if each.value is not None
        ]
    return study.finding(
        _IDS[factor.view],
        status,
        wording,
        *notes,
        value=factor.value,
        limit=factor.limit,
        bound=not factor.worst.exact,
        working=working,
        state=settings_of(factor.worst.state),
        missing=["installation.equipment"] if status == "review" and factor.worst.exact else [],
    )


def _base_working(factor: Factor) -> list[Quantity]:
    power = _("Rated power of the transformer") if factor.view == "simplified" else _("Contracted power")
    return [
        quantity("nominal_kv", _("Nominal voltage"), factor.nominal_kv, "Un"),
        quantity("base_kva", power, factor.base_kva, "S"),
        quantity("base_ohm", _("Base impedance"), factor.base_ohm, "Zb = Un² / S"),
    ]
