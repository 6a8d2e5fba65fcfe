"""How much fits at the applicant's connection point, in words."""

from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.case_forms.paths import Document
from apps.core.language import number, say
from apps.studies.capacity import sizes
from engine import Finding, Report
from engine.capacity.face import SINGLE_PHASE_WEIGHT, offered_kw
from engine.case.face import voltage_level
from engine.wording import rounded

LABELS = {sizes.FEED_IN: gettext_lazy("Feed-in"), sizes.DEMAND: gettext_lazy("Demand")}
# These judge single units, so a plant can break them far below the hosting capacity.
OF_THE_EQUIPMENT = ("unbalance", "rapid_change", "generation_trip")


@dataclass(frozen=True)
class Room:
    """The hosting capacity in each direction that a plant needs, and how to read it."""

    lines: list[tuple[object, str]]  # each direction's label and sentence
    notes: list[str]
    reasons: list[str]  # what the verdict rests on, if it is not the plant's size; they come first
    reason_ids: list[str]  # of the findings that those sentences are from
    single_phase_note: str  # why a plant that is small enough breaks a limit of the grid


def room_for(case: Document, report: Report) -> Room | None:
    """What fits in the plant's place, or None if that was not calculated."""
    installation = case["installation"]
    hostings = hostings_for(installation, report)
    if not hostings:
        return None
    is_larger = any(sizes.most_kw(installation, each.id) > _offered(each) for each in hostings)
    reasons = _reasons_beside_the_size(report, is_larger=is_larger)
    notes = [
        _("It is rounded down, and holds for a steady power on three phases at a power factor of 1."),
        _("This installation's own power counts towards it."),
    ]
    if any(each.bound for each in hostings):
        notes.insert(0, _("Some data are missing, so less may fit."))
    if is_larger or reasons:
        notes.append(
            _(
                "The result and any remedy are calculated for the installation as it is described. Where "
                "they differ from this, go by them."
            )
        )
    return Room(
        lines=[(LABELS[each.id], _sentence(each)) for each in hostings],
        notes=notes,
        reasons=list(dict.fromkeys(map(_reason, reasons))),
        reason_ids=[each.id for each in reasons],
        single_phase_note="" if is_larger else _single_phase_note(case, report, hostings),
    )


def hostings_for(installation: Document, report: Report) -> list[Finding]:
    """The findings on the hosting capacity in the directions that this plant needs."""
    needed = sizes.directions_of(installation)
    return [each for each in report.findings if each.id in needed and each.value is not None]


def _offered(finding: Finding) -> float:
    return offered_kw(finding.value or 0)


def _sentence(finding: Finding) -> str:
    kw = _offered(finding)
    if not kw:
        return _("Nothing more fits here.")
    if finding.bound:
        return _("At most %(kw)s\N{NO-BREAK SPACE}kW fit here.") % {"kw": number(kw)}
    return _("Up to %(kw)s\N{NO-BREAK SPACE}kW fit here.") % {"kw": number(kw)}


def _reasons_beside_the_size(report: Report, *, is_larger: bool) -> list[Finding]:
    """The findings that give the verdict, or none if the hosting capacity explains it."""
    if report.verdict == "pass":
        return []
    deciding = [each for each in report.findings if each.status == report.verdict]
    of_the_equipment = [each for each in deciding if each.id in OF_THE_EQUIPMENT]
    if report.verdict == "review":
        return of_the_equipment
    if is_larger and not of_the_equipment:
        return []
    return of_the_equipment + [each for each in deciding if each.id not in OF_THE_EQUIPMENT]


def _reason(finding: Finding) -> str:
    """Its figure and its limit. Only the notes say why a figure that keeps its limit needs judgement."""
    notes = finding.notes if finding.status == "review" else []
    return " ".join(map(say, [finding.wording, *notes]))


def _single_phase_note(case: Document, report: Report, hostings: list[Finding]) -> str:
    """A sentence on the single-phase unit that weighs most, if a voltage or a loading fails."""
    grid_fails = any(each.status == "fail" and each.id not in OF_THE_EQUIPMENT for each in report.findings)
    if not grid_fails or voltage_level(case["grid"]["nominal_kv"]) != "LV":
        return ""
    tightest_first = sorted(hostings, key=_offered)
    powers = (sizes.largest_single_phase_kw(case["installation"], each.id) for each in tightest_first)
    kw = next(filter(None, powers), 0)
    if not kw:
        return ""
    sentence = _(
        "A single-phase unit counts sixfold: %(kw)s\N{NO-BREAK SPACE}kW on one phase count like "
        "%(weighted)s\N{NO-BREAK SPACE}kW on three."
    )
    return sentence % {"kw": number(rounded(kw)), "weighted": number(rounded(SINGLE_PHASE_WEIGHT * kw))}
