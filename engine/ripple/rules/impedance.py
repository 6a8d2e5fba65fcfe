"""The rules on the impedance factors, which compare a site's least impedance with a base impedance.

The full factor (ε in TOR, α in PNE) takes the whole installation. The simplified one (ε*, α*) takes only the
transformer and the capacitors. `engine.ripple.factors` calculates both.
"""

from collections.abc import Iterator

from engine.case.documents import with_values
from engine.case.elements import Line, Transformer
from engine.case.places import Place
from engine.case.ripple import RippleCase
from engine.circuit.switching import settings_of
from engine.findings import quantity
from engine.report.document import Finding, Quantity, Status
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
from engine.ripple.site import Site
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _

# Each of these three tables is indexed by `Factor.view`.
FACTOR_FINDING_IDS = {"connection_point": "impedance_factor", "simplified": "simplified_impedance_factor"}
_BASE_POWERS = {"connection_point": _("Contracted power"), "simplified": _("Rated power of the transformer")}
_REQUIREMENTS = {
    "connection_point": _(
        "At {frequency} Hz, the installation must have an impedance of at least "
        "{ohm} Ω per phase at the connection point, in every operating state."
    ),
    "simplified": _(
        "At {frequency} Hz, transformer and capacitors together must have an impedance of at least "
        "{ohm} Ω per phase at the connection point, in every operating state."
    ),
}


@rule(
    "impedance_factor",
    tor_d3={"LV": "3.3", "MV": "3.2", "HV": "3.1"},
    pne={"LV": "3.1.3", "MV": "3.1.2", "HV": "3.1.1"},
)
@rule("simplified_impedance_factor", tor_d3="3.2", pne="3.1.2 (4)", if_unsolvable="omit")
def impedance_factors(subject: SiteAtFrequency) -> Iterator[Finding]:
    """The impedance factor must be at least `impedance_factor_mv` or `impedance_factor_hv`, in every
    operating state and in each phase (TOR 10.1, PNE 11). If no loads are given, the simplified factor may
    stand in for it, and must be at least `simplified_impedance_factor`.
    """
    if reason := exemption(subject.site):
        for finding_id in FACTOR_FINDING_IDS.values():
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
    """Where a factor applies, it informs of its limit as an impedance in Ω, which the letter prescribes."""
    if exemption(subject.site):
        return
    factor = deciding_factor(subject)
    required_ohm = factor.limit * factor.base_ohm
    wording = phrase(
        _REQUIREMENTS[factor.view], frequency=subject.frequency_hz, ohm=rounded(required_ohm, digits=4)
    )
    yield subject.finding(
        "required_impedance",
        "info",
        wording,
        value=required_ohm,
        unit="Ω",
        working=[
            *_base_working(factor),
            quantity("limit", _("Least factor"), factor.limit, f"{factor.symbol} min"),
            quantity("required_ohm", _("Required impedance"), required_ohm, f"{factor.symbol} min · Zb"),
        ],
        limits=[factor.limit_name],
    )


@rule("one_transformer_out", tor_d3="3.2, our addition", pne="3.1.2, our addition", if_unsolvable="omit")
def one_transformer_out(subject: SiteAtFrequency) -> Iterator[Finding]:
    """It informs of the impedance factor while one of several transformers side by side is out of service,
    and warns if the plant fails only then.
    """
    if exemption(subject.site):
        return
    factors = {
        place: _factor_with_one_out(subject, place, transformer)
        for place, transformer in _transformers_side_by_side(subject.site)
    }
    if not factors:
        return
    # The greatest admittance gives the least factor.
    worst_place = max(factors, key=lambda place: factors[place].worst.ceiling)
    factor = factors[worst_place]
    if factor.value is None:
        return
    wording = phrase(
        "With one transformer of {element} out of service, the factor {symbol} is {value} at worst.",
        element=worst_place.designator,
        symbol=factor.symbol,
        value=rounded(factor.value, factor.limit),
    )
    fails_only_then = not factor.holds and full_factor(subject).holds
    notes = [] if factor.holds else [phrase("That is below the required {limit}.", limit=factor.limit)]
    yield subject.finding(
        "one_transformer_out",
        "info",
        wording,
        *notes,
        value=factor.value,
        limit=factor.limit,
        bound=not factor.worst.exact,
        warns=fails_only_then,
        state=settings_of(factor.worst.state),
        limits=[factor.limit_name],
    )


def _transformers_side_by_side(site: Site) -> Iterator[tuple[Place, Transformer]]:
    """Equal substations right at the connection point give equal factors, so only the first is yielded."""
    at_connection_point: list[Transformer] = []
    for place, transformer in site.placed(Transformer):
        if transformer.count == 1:
            continue
        if place in site.top:
            if transformer in at_connection_point:
                continue
            at_connection_point.append(transformer)
        yield place, transformer


def _factor_with_one_out(subject: SiteAtFrequency, place: Place, transformer: Transformer) -> Factor:
    document = with_values(subject.site.case.to_document(), {(*place.path, "count"): transformer.count - 1})
    return full_factor(subject.varied(RippleCase.model_validate(document)))


def _with_loads(subject: SiteAtFrequency) -> Iterator[Finding]:
    """The full factor decides, and the simplified one informs."""
    doubt = None
    if subject.site.lacks_stated_motors:
        doubt = phrase("The installer states that there are many motors but lists none, and must add them.")
    yield _judge(subject, full_factor(subject), doubt)
    if simplified := simplified_factor(subject):
        note = phrase("This is for information only: the loads are known, so the full factor decides.")
        yield _finding(subject, simplified, "info", _without_comparison(subject, simplified), note)


def _without_loads(subject: SiteAtFrequency) -> Iterator[Finding]:
    """The simplified factor decides if it may. Otherwise both findings ask for the loads."""
    full = full_factor(subject)
    simplified = simplified_factor(subject)
    obstacles = obstacles_to_simplifying(subject)
    if simplified and not obstacles:
        note = phrase("This is for information only: no loads are given, so the simplified factor decides.")
        yield _finding(subject, full, "info", _without_comparison(subject, full), note)
        yield _judge(subject, simplified, _doubt_from_lines(subject))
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
        yield subject.finding("simplified_impedance_factor", "review", request)


def _doubt_from_lines(subject: SiteAtFrequency) -> Phrase | None:
    """The simplified factor leaves cables out, but their reactance can tune a bank onto the signal."""
    if not subject.site.all(Line):
        return None
    with_lines = simplified_factor(subject, with_lines=True)
    if with_lines is None or with_lines.value is None or with_lines.holds:
        return None
    return phrase(
        "With its cables the simplified factor falls to {value}, so the installer must add the loads.",
        value=rounded(with_lines.value, with_lines.limit),
    )


def _judge(subject: SiteAtFrequency, factor: Factor, doubt: Phrase | None) -> Finding:
    """The finding on the factor that decides. A `doubt` stops a pass, but not a failure."""
    comparison = _comparison(subject, factor)
    if factor.proven_to_fail:
        return _finding(subject, factor, "fail", comparison)
    if not factor.holds:  # only its bound is below the limit
        doubt = phrase("No state below the limit was found, but none is ruled out: an engineer must decide.")
    if doubt:
        return _finding(subject, factor, "review", doubt, comparison)
    return _finding(subject, factor, "pass", comparison, *_note_on_stricter_figure(subject, factor))


def _note_on_stricter_figure(subject: SiteAtFrequency, factor: Factor) -> list[Phrase]:
    """In MV, figure 10 of PNE 33 3430-6:2011 asks more of the full factor than the clause does."""
    stricter = subject.rulebook.factor_in_figure
    is_full_factor_in_mv = subject.site.grid.level == "MV" and factor.view == "connection_point"
    if stricter and is_full_factor_in_mv and factor.value and factor.value < stricter:
        return [phrase("Figure 10 asks for {stricter} here; the clause is followed.", stricter=stricter)]
    return []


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


def _without_comparison(subject: SiteAtFrequency, factor: Factor) -> Phrase:
    """The sentence on a factor that does not decide. It names no limit, since none is required of it."""
    if factor.value is None:
        return _comparison(subject, factor)
    return phrase(
        "At {frequency} Hz the factor {symbol} is {value} at worst.",
        frequency=subject.frequency_hz,
        symbol=factor.symbol,
        value=rounded(factor.value, factor.limit),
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
        working += _working_of_each_phase(subject)
    # An exact factor needs review only because equipment is missing from the description.
    lacks_equipment = status == "review" and factor.worst.exact
    return subject.finding(
        FACTOR_FINDING_IDS[factor.view],
        status,
        wording,
        *notes,
        value=factor.value,
        limit=factor.limit,
        bound=not factor.worst.exact,
        working=working,
        state=settings_of(factor.worst.state),
        missing=["installation.equipment"] if lacks_equipment else [],
        limits=[factor.limit_name],
    )


def _base_working(factor: Factor) -> list[Quantity]:
    return [
        quantity("nominal_kv", _("Nominal voltage"), factor.nominal_kv, "Un"),
        quantity("base_kva", _BASE_POWERS[factor.view], factor.base_kva, "S"),
        quantity("base_ohm", _("Base impedance"), factor.base_ohm, "Zb = Un² / S"),
    ]


def _working_of_each_phase(subject: SiteAtFrequency) -> list[Quantity]:
    return [
        quantity("phase_factor", phrase("Factor of phase {phase}", phase=factor.phase or ""), factor.value)
        for factor in phase_factors(subject)
        if factor.value is not None
    ]
