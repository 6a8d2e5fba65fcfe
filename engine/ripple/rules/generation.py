"""Generation thresholds (TOR D3 V2.1, 9.1 and table 9-1; PNE 33 3430-6:2011, 3.2 and 3.2.1)."""

from collections.abc import Iterator

from engine.findings import at_most, quantity
from engine.report.document import Finding, Status
from engine.ripple.generation import Allowance, allowances, bar_to_exemption
from engine.ripple.rule import rule
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _


@rule("generation_at_connection", tor_d3="9.1, 9.2")
@rule("generation_in_area", tor_d3="9.2")
def generation_left_to_engineer(subject: SiteAtFrequency) -> Iterator[Finding]:
    return _generation(subject, "review", phrase("An engineer must decide whether it needs measures."))


@rule("generation_at_connection", pne="3.2")
@rule("generation_in_area", pne="3.2")
def generation_left_to_levels(subject: SiteAtFrequency) -> Iterator[Finding]:
    return _generation(subject, "info", phrase("The findings on the signal level decide."))


def _generation(subject: SiteAtFrequency, beyond: Status, consequence: Phrase) -> Iterator[Finding]:
    counted = allowances(subject)
    if counted:
        yield _at_connection(
            subject, min(counted, key=lambda each: each.limit - each.kva), beyond, consequence
        )
        yield _in_area(
            subject, min(counted, key=lambda each: each.area_limit - each.kva), counted, beyond, consequence
        )
    elif bar := bar_to_exemption(subject):
        yield subject.finding("generation_at_connection", beyond, bar, consequence)
    elif subject.site.generates:
        wording = phrase("An inverter without a filter is exempt, provided that its emissions hold.")
        yield subject.finding("generation_at_connection", "pass", wording)


def _at_connection(subject: SiteAtFrequency, own: Allowance, beyond: Status, consequence: Phrase) -> Finding:
    bar = bar_to_exemption(subject)
    exempt = at_most(own.kva, own.limit) and not bar
    size = phrase(
        "The site generates {value} kVA, and {limit} kVA may be connected without a study.",
        value=rounded(own.kva, own.limit),
        limit=own.limit,
    )
    return subject.finding(
        "generation_at_connection",
        "pass" if exempt else beyond,
        *([bar] if bar else []),
        size,
        *([] if exempt else [consequence]),
        value=own.kva,
        limit=own.limit,
        unit="kVA",
        working=[quantity("generation_kva", _("Generation of this site"), own.kva, "Σ S")],
        limits=[f"generation_{own.kind}_kva"],
    )


def _in_area(
    subject: SiteAtFrequency, own: Allowance, counted: list[Allowance], beyond: Status, consequence: Phrase
) -> Finding:
    area = subject.site.grid.area_generation_kva
    if request := subject.lacking("grid.area_generation_kva"):
        # The total cannot matter once the site alone is beyond its threshold.
        matters = all(at_most(each.kva, each.limit) for each in counted) and not bar_to_exemption(subject)
        status = "review" if matters else beyond
        return subject.finding(
            "generation_in_area",
            status,
            request.wording,
            limit=own.area_limit,
            unit="kVA",
            missing=request.missing,
            limits=[f"area_generation_{own.kind}_kva"],
        )
    total = (area or 0) + own.kva
    exempt = at_most(total, own.area_limit)
    wording = phrase(
        "With this site the area has {value} kVA of generation, and {limit} kVA need no study.",
        value=rounded(total, own.area_limit),
        limit=own.area_limit,
    )
    working = [
        quantity("area_kva", _("Generation already in the area"), area or 0, "Sa"),
        quantity("generation_kva", _("Generation of this site"), own.kva, "S"),
        quantity("total_kva", _("Together"), total, "Sa + S"),
    ]
    return subject.finding(
        "generation_in_area",
        "pass" if exempt else beyond,
        wording,
        *([] if exempt else [consequence]),
        value=total,
        limit=own.area_limit,
        unit="kVA",
        working=working,
        limits=[f"area_generation_{own.kind}_kva"],
    )
