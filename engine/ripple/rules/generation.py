"""The rules on how much generation may be connected without a study.

Both rulebooks have a threshold for the connection point and one for the area. They differ in what follows
for generation that is not exempt.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from engine.case.machines import Generator
from engine.findings import at_most, quantity
from engine.report.document import Finding, Status
from engine.ripple.generation import Allowance, allowances, bar_to_exemption
from engine.ripple.rule import rule
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _


@dataclass(frozen=True)
class _Consequence:
    """What follows for generation that is not exempt."""

    status: Status
    wording: Phrase


_ENGINEER_DECIDES = _Consequence("review", phrase("An engineer must decide whether it needs measures."))
_LEVELS_DECIDE = _Consequence("info", phrase("The findings on the signal level decide."))


@rule("generation_at_connection", tor_d3="9.1, 9.2")
@rule("generation_in_area", tor_d3="9.2")
def generation_left_to_engineer(subject: SiteAtFrequency) -> Iterator[Finding]:
    """Rotating generators are exempt up to `generation_lv_kva`, `generation_mv_kva` or `generation_hv_kva`
    at the connection point, and up to `area_generation_lv_kva`, `area_generation_mv_kva` or
    `area_generation_hv_kva` in the area. Generation that is not exempt is `review`.
    """
    return _findings(subject, _ENGINEER_DECIDES)


@rule("generation_at_connection", pne="3.2")
@rule("generation_in_area", pne="3.2")
def generation_left_to_levels(subject: SiteAtFrequency) -> Iterator[Finding]:
    """Rotating generators have the same thresholds as under TOR. Photovoltaics in LV are exempt up to
    `generation_pv_kva` at the connection point and `area_generation_pv_kva` in the area. Generation that is
    not exempt is `info`, and the rules on the level decide.
    """
    return _findings(subject, _LEVELS_DECIDE)


def _findings(subject: SiteAtFrequency, if_not_exempt: _Consequence) -> Iterator[Finding]:
    counted = allowances(subject)
    if counted:
        yield _at_connection(subject, counted, if_not_exempt)
        yield _in_area(subject, counted, if_not_exempt)
    elif bar := bar_to_exemption(subject):
        yield subject.finding("generation_at_connection", if_not_exempt.status, bar, if_not_exempt.wording)
    elif subject.site.generates and not any(place.has_unknown_filter for place in subject.site.places):
        wording = phrase("An inverter without a filter is exempt, provided that its emissions hold.")
        yield subject.finding("generation_at_connection", "pass", wording)


def _at_connection(
    subject: SiteAtFrequency, counted: Sequence[Allowance], if_not_exempt: _Consequence
) -> Finding:
    tightest = min(counted, key=lambda allowance: allowance.limit - allowance.kva)
    bar = bar_to_exemption(subject)
    is_exempt = at_most(tightest.kva, tightest.limit) and not bar
    size = phrase(
        "The site generates {value} kVA, and {limit} kVA may be connected without a study.",
        value=rounded(tightest.kva, tightest.limit),
        limit=tightest.limit,
    )
    sentences = [bar, size] if bar else [size]
    if any(generator.phase for generator in subject.site.all(Generator)):
        sentences.append(phrase("A single-phase generator counts with three times its power (this is ours)."))
    if not is_exempt:
        sentences.append(if_not_exempt.wording)
    return subject.finding(
        "generation_at_connection",
        "pass" if is_exempt else if_not_exempt.status,
        *sentences,
        value=tightest.kva,
        limit=tightest.limit,
        unit="kVA",
        working=[quantity("generation_kva", _("Generation of this site"), tightest.kva, "Σ S")],
        limits=[f"generation_{tightest.kind}_kva"],
    )


def _in_area(subject: SiteAtFrequency, counted: Sequence[Allowance], if_not_exempt: _Consequence) -> Finding:
    tightest = min(counted, key=lambda allowance: allowance.area_limit - allowance.kva)
    limit_name = f"area_generation_{tightest.kind}_kva"
    if request := subject.lacking("grid.area_generation_kva"):
        # The area's total cannot matter once the site is not exempt on its own.
        is_small = all(at_most(allowance.kva, allowance.limit) for allowance in counted)
        total_matters = is_small and not bar_to_exemption(subject)
        return subject.finding(
            "generation_in_area",
            "review" if total_matters else if_not_exempt.status,
            request.wording,
            limit=tightest.area_limit,
            unit="kVA",
            missing=request.missing,
            limits=[limit_name],
        )
    area_kva = subject.site.grid.area_generation_kva or 0
    total_kva = area_kva + tightest.kva
    is_exempt = at_most(total_kva, tightest.area_limit)
    size = phrase(
        "With this site the area has {value} kVA of generation, and {limit} kVA need no study.",
        value=rounded(total_kva, tightest.area_limit),
        limit=tightest.area_limit,
    )
    sentences = [size] if is_exempt else [size, if_not_exempt.wording]
    return subject.finding(
        "generation_in_area",
        "pass" if is_exempt else if_not_exempt.status,
        *sentences,
        value=total_kva,
        limit=tightest.area_limit,
        unit="kVA",
        working=[
            quantity("area_kva", _("Generation already in the area"), area_kva, "Sa"),
            quantity("generation_kva", _("Generation of this site"), tightest.kva, "S"),
            quantity("total_kva", _("Together"), total_kva, "Sa + S"),
        ],
        limits=[limit_name],
    )
