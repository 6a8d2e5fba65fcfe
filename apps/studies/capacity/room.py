"""How much fits at the applicant's connection point, in words."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.case_forms.paths import Document
from apps.core.language import number
from apps.grid.equipment import all_elements, generates
from engine import Finding, Report
from engine.capacity.face import offered_kw

_FEED_IN, _DEMAND = "hosting_feed_in", "hosting_demand"
_LABELS = {_FEED_IN: gettext_lazy("Feed-in"), _DEMAND: gettext_lazy("Demand")}
_LIMIT_FIELDS = {_FEED_IN: "export_limit_kw", _DEMAND: "import_limit_kw"}
_CONSUMERS = ("load", "motor", "rectifier_load", "phase_load", "lighting", "measured_impedance")


@dataclass(frozen=True)
class Room:
    """The hosting capacity in each direction that a plant needs, and how to read it."""

    lines: list[tuple[object, str]]  # each direction's label and sentence
    notes: list[str]


def room_for(installation: Document, report: Report) -> Room | None:
    """What fits in the plant's place, or None if that was not calculated."""
    needed = _directions_of(installation)
    findings = [each for each in report.findings if each.id in needed and each.value is not None]
    if not findings:
        return None
    notes = [
        _("It is rounded down, and holds for a steady power on three phases at a power factor of 1."),
        _("This installation's own power counts towards it."),
    ]
    if any(each.bound for each in findings):
        notes.insert(0, _("This is an upper bound: some data are missing, so less may fit."))
    if _may_seem_to_contradict(installation, report, findings):
        notes.append(
            _(
                "The result and any remedy are calculated for the installation as it is described. Where "
                "they differ from this, go by them."
            )
        )
    return Room([(_LABELS[each.id], _sentence(each)) for each in findings], notes)


def _directions_of(installation: Document) -> list[str]:
    """The ids of the hosting capacities that concern this plant."""
    equipment = installation["equipment"]
    is_needed = {_FEED_IN: generates(equipment), _DEMAND: any(map(_draws_power, all_elements(equipment)))}
    return [direction for direction, needed in is_needed.items() if needed]


def _draws_power(element: Mapping[str, Any]) -> bool:
    charges = element.get("charging_kw", element.get("appliance") == "battery")
    return element["type"] in _CONSUMERS or bool(charges)


def _offered(finding: Finding) -> float:
    return offered_kw(finding.value or 0)


def _sentence(finding: Finding) -> str:
    kw = _offered(finding)
    if not kw:
        return _("Nothing more fits here.")
    if finding.bound:
        return _("At most %(kw)s\N{NO-BREAK SPACE}kW fit here.") % {"kw": number(kw)}
    return _("Up to %(kw)s\N{NO-BREAK SPACE}kW fit here.") % {"kw": number(kw)}


def _may_seem_to_contradict(installation: Document, report: Report, findings: list[Finding]) -> bool:
    """Whether the verdict or a remedy may not be what a reader expects from these figures.

    Those are calculated for the real plant. Single-phase units or a motor's start can make it fail below the
    hosting capacity, and a power factor can make it fit above.
    """
    is_larger = any(_most_kw(installation, each.id) > _offered(each) for each in findings)
    return is_larger or report.verdict == "fail"


def _most_kw(installation: Document, direction: str) -> float:
    """The power that a reader would hold against the hosting capacity: the limit, or else the contract's."""
    contracted: float = installation["contracted_kva"]
    limit_kw: float | None = installation.get(_LIMIT_FIELDS[direction])
    return contracted if limit_kw is None else min(contracted, limit_kw)
