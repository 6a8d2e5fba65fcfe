"""The impedance factors and the impedance that follows from them."""

from collections.abc import Iterator

from engine.case.elements import Line, Transformer
from engine.case.ripple import RippleCase
from engine.circuit.switching import settings_of
from engine.findings import quantity
from engine.report.document import Finding, Quantity, Status
from engine.ripple.documents import with_values
from engine.ripple.factors import (
    Factor,
    deciding_factor,
    exemption,
    full_factor,
    obstacles_to_simplifying,
    phase_factors,
    simplified_factor,
)
from engine.ripple.rule import rule
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _

_IDS = {"connection_point": "impedance_factor", "simplified": "simplified_impedance_factor"}


@rule(
    "impedance_factor",
    tor_d3={"LV": "3.3", "MV": "3.2", "HV": "3.1"},
    pne={"LV": "3.1.3", "MV": "3.1.2", "HV": "3.1.1"},
)
@rule("simplified_impedance_factor", tor_d3="3.2", pne="3.1.2 (4)", if_unsolvable="omit")
def impedance_factors(subject: SiteAtFrequency) -> Iterator[Finding]:
    if reason := exemption(subject.site):
        for finding_id in _IDS.values():
            yield subject.finding(finding_id, "not_applicable", reason)
    elif subject.site.has_loads:
        yield from _with_loads(subject)
    else:
        yield from _without_loads(subject)


@rule(
    "required_impedance",
    tor_d3={"LV": "3.2", "MV": "3.2", "HV": "3.1"},
    pne={"LV": "3.1.2", "MV": "3.1.2", "HV": "3.1.1"},
    if_unsolvable="omit",
)
def required_impedance(subject: SiteAtFrequency) -> Iterator[Finding]:
    if exemption(subject.site):
        return
    factor = deciding_factor(subject)
    ohm = factor.limit * factor.base_ohm
    shown = rounded(ohm, digits=4)
    if factor.view == "simplified":
        wording = phrase(
            "At {frequency} Hz, transformer and capacitors together must have an impedance of at least "
            "{ohm} Ω per phase at the connection point, in every operating state.",
            frequency=subject.frequency_hz,
            ohm=shown,
        )
    else:
        wording = phrase(
            "At {frequency} Hz, the installation must have an impedance of at least "
            "{ohm} Ω per phase at the connection point, in every operating state.",
            frequency=subject.frequency_hz,
            ohm=shown,
        )
    working = [
        *_base_working(factor),
        quantity("limit", _("Least factor"), factor.limit, f"{factor.symbol} min"),
        quantity("required_ohm", _("Required impedance"), ohm, f"{factor.symbol} min · Zb"),
    ]
    yield subject.finding(
        "required_impedance",
        "info",
        wording,
        value=ohm,
        unit="Ω",
        working=working,
        limits=[factor.limit_name],
    )


@rule("one_transformer_out", tor_d3="3.2, our addition", pne="3.1.2, our addition", if_unsolvable="omit")
def one_transformer_out(subject: SiteAtFrequency) -> Iterator[Finding]:
    """The factor while one of several transformers side by side is out of service. This finding is ours."""
    site = subject.site
    if exemption(site):
        return
    trials = []
    seen: list[Transformer] = []
    for place, transformer in site.placed(Transformer):
        is_new = place not in site.top or transformer not in seen  # equal substations give equal factors
        if transformer.count > 1 and is_new:
            seen += [transformer] if place in site.top else []
            fewer = with_values(site.case.to_document(), {(*place.path, "count"): transformer.count - 1})
            trials.append((place, full_factor(subject.varied(RippleCase.model_validate(fewer)))))
    if not trials:
        return
    place, factor = max(trials, key=lambda trial: trial[1].worst.ceiling)
    if factor.value is None:
        return
    wording = phrase(
        "With one transformer of {element} out of service, the factor {symbol} is {value} at worst.",
        element=place.designator,
        symbol=factor.symbol,
        value=rounded(factor.value, factor.limit),
    )
    only_then_fails = not factor.holds and full_factor(subject).holds
    notes = [phrase("That is below the required {limit}.", limit=factor.limit)] if not factor.holds else []
    yield subject.finding(
        "one_transformer_out",
        "info",
        wording,
        *notes,
        value=factor.value,
        limit=factor.limit,
        bound=not factor.worst.exact,
        warns=only_then_fails,
        state=settings_of(factor.worst.state),
        limits=[factor.limit_name],
    )


def _with_loads(subject: SiteAtFrequency) -> Iterator[Finding]:
    doubt = None
    if subject.site.lacks_stated_motors:
        doubt = phrase("The installer states that there are many motors but lists none, and must add them.")
    yield _judged(subject, full_factor(subject), doubt)
    if simplified := simplified_factor(subject):
        note = phrase("The loads are known, so this factor does not decide.")
        yield _finding(subject, simplified, "info", _comparison(subject, simplified), note)


def _without_loads(subject: SiteAtFrequency) -> Iterator[Finding]:
    full, simplified = full_factor(subject), simplified_factor(subject)
    obstacles = obstacles_to_simplifying(subject)
    if simplified and not obstacles:
        note = phrase("No loads are given, so the simplified factor decides.")
        yield _finding(subject, full, "info", _comparison(subject, full), note)
        yield _judged(subject, simplified, _doubt_from_lines(subject))
        return
    if subject.site.installed_kw:
        obstacles.append(phrase("the listed loads are too small beside the contracted power"))
    request = phrase(
        "The installer must add the loads and motors, since the simplified factor may not decide: {reasons}.",
        reasons=obstacles,
    )
    overridden = subject.site.limits.notes_on(["transformer_use_pct", "given_loads_pct"])
    yield _finding(subject, full, "review", request, *overridden)
    if simplified:
        yield _finding(subject, simplified, "review", request)
    elif subject.site.grid.level == "MV":
        yield subject.finding(_IDS["simplified"], "review", request)


def _doubt_from_lines(subject: SiteAtFrequency) -> Phrase | None:
    """The simplified factor leaves cables out, but their reactance can tune a bank onto the signal."""
    cabled = simplified_factor(subject, with_lines=True) if subject.site.all(Line) else None
    if cabled is None or cabled.value is None or cabled.holds:
        return None
    return phrase(
        "With its cables the simplified factor falls to {value}, so the installer must add the loads.",
        value=rounded(cabled.value, cabled.limit),
    )


def _judged(subject: SiteAtFrequency, factor: Factor, doubt: Phrase | None) -> Finding:
    comparison = _comparison(subject, factor)
    if factor.proven_to_fail:
        return _finding(subject, factor, "fail", comparison)
    if not factor.holds:
        doubt = phrase("No state below the limit was found, but none is ruled out: an engineer must decide.")
    if doubt:
        return _finding(subject, factor, "review", doubt, comparison)
    stricter = subject.rulebook.factor_in_figure if subject.site.grid.level == "MV" else None
    if stricter and factor.view == "connection_point" and factor.value and factor.value < stricter:
        note = phrase("Figure 10 asks for {stricter} here; the clause is followed.", stricter=stricter)
        return _finding(subject, factor, "pass", comparison, note)
    return _finding(subject, factor, "pass", comparison)


def _comparison(subject: SiteAtFrequency, factor: Factor) -> Phrase:
    if factor.value is None:
        return phrase("The installation draws no signal current.")
    if factor.holds:
        template = _("At {frequency} Hz the factor {symbol} is {value} at worst, and {limit} is required.")
    else:
        template = _("At {frequency} Hz the factor {symbol} falls to {value}, below the required {limit}.")
    return phrase(
        template,
        frequency=subject.frequency_hz,
        symbol=factor.symbol,
        value=rounded(factor.value, factor.limit),
        limit=factor.limit,
    )


def _finding(
    subject: SiteAtFrequency, factor: Factor, status: Status, wording: Phrase, *notes: Phrase
) -> Finding:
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
            for each in phase_factors(subject)
            if each.value is not None
        ]
    return subject.finding(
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
        limits=[factor.limit_name],
    )


def _base_working(factor: Factor) -> list[Quantity]:
    power = _("Rated power of the transformer") if factor.view == "simplified" else _("Contracted power")
    return [
        quantity("nominal_kv", _("Nominal voltage"), factor.nominal_kv, "Un"),
        quantity("base_kva", power, factor.base_kva, "S"),
        quantity("base_ohm", _("Base impedance"), factor.base_ohm, "Zb = Un² / S"),
    ]
