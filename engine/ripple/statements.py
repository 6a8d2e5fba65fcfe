"""The installer's statements: those that the equipment contradicts, and those on which a report rests.

A statement is a box that the installer ticks, such as "many motors".
"""

from collections.abc import Iterator, Sequence

from engine.case.faults import Fault
from engine.case.grid import voltage_level
from engine.case.loads import MeasuredImpedance
from engine.case.places import Place, place_equipment, walk
from engine.case.ripple import RippleCase
from engine.report.document import Report
from engine.ripple.findings import at_each_frequency
from engine.ripple.generation import is_exempt
from engine.ripple.traits import ElementRole, charges, consumes, is_generation, role_of
from engine.wording import Phrase, phrase
from engine.wording import mark as _

# The sentences by which a report, whichever version made it, shows that it took a statement into account.
_TRACES = {
    "many_motors": {
        "there are many motors",
        "The installer states that there are many motors but lists none, and must add them.",
    },
    "extension_planned": {"the bank will be extended"},
    "generation_only": {
        "The impedance factor does not apply to a plant that only generates.",
        "Exempt generation needs no study of the level.",
    },
}


def contradictions(case: RippleCase) -> list[Fault]:
    """A fault at each statement that the equipment contradicts. The engine accepts such a case."""
    installation = case.installation
    places = list(walk(place_equipment(installation.equipment, case.grid.nominal_kv)))
    objections = {
        "many_motors": _against_many_motors(places),
        "extension_planned": _against_an_extension(places),
        "generation_only": _against_generation_only(places, installation.many_motors),
    }
    return [
        Fault(("installation", name), wording)
        for name, wording in objections.items()
        if wording and getattr(installation, name)
    ]


def used(case: RippleCase, report: Report) -> list[str]:
    """The names of the statements on which the report rests."""
    templates = {
        template
        for finding in report.findings
        for sentence in (finding.wording, *finding.notes)
        for template in _templates_in(sentence)
    }
    names = [name for name, traces in _TRACES.items() if traces & templates]
    if "generation_only" not in names and _was_exempt_in_silence(case, report):
        names.append("generation_only")
    # A plant may count as generating only without the statement, or in spite of a token load.
    if any("generation_only" in fault.path for fault in contradictions(case)):
        names = [name for name in names if name != "generation_only"]
    return [name for name in names if getattr(case.installation, name)]


def _was_exempt_in_silence(case: RippleCase, report: Report) -> bool:
    """Whether the report treated the plant as exempt generation without a sentence that says so.

    That happens under TOR D3 where the impedance factor never applies. Exempt generation then only has fewer
    findings.
    """
    grid = case.grid
    if case.rulebook != "tor-d3":
        return False
    if grid.level == "LV":
        return all(finding.id != "lv_level_drop" for finding in report.findings)
    is_injected_below = grid.level == "HV" and voltage_level(grid.transmitter_kv) != "HV"
    return is_injected_below and is_exempt(at_each_frequency(case)[0])


def _templates_in(value: object) -> Iterator[str]:
    """The templates of a phrase and of all the phrases among its values."""
    if isinstance(value, Phrase):
        yield value.template
        yield from _templates_in(list(value.values.values()))
    elif isinstance(value, list):
        for each in value:
            yield from _templates_in(each)


def _against_generation_only(places: Sequence[Place], many_motors: bool) -> Phrase | None:
    """Why the plant cannot be one that only generates, if it cannot."""
    if consumers := [place for place in places if consumes(place) or charges(place)]:
        template = _(
            "The equipment includes consumption: {elements}. Remove this tick, or correct the equipment."
        )
        return phrase(template, elements=_named(consumers))
    if not any(map(is_generation, places)):
        return phrase("The equipment includes no generator or inverter. Add it, or remove this tick.")
    if many_motors:
        return phrase("A plant with many motors has consumption of its own. Remove one of the two ticks.")
    return None


def _against_many_motors(places: Sequence[Place]) -> Phrase | None:
    """The objection if loads are listed but no motor.

    Where no load is listed at all, the statement tells of loads that were left out.
    """
    consumers = [place for place in places if consumes(place)]
    if not consumers or _may_have(consumers, ElementRole.MOTOR):
        return None
    template = _(
        "The equipment includes loads ({elements}), but no motor. Add the motors, or remove this tick."
    )
    return phrase(template, elements=_named(consumers))


def _against_an_extension(places: Sequence[Place]) -> Phrase | None:
    """The objection if there is no bank that could be extended."""
    if _may_have(places, ElementRole.BANK):
        return None
    return phrase("The equipment includes no capacitor bank. Add it, or remove this tick.")


def _may_have(places: Sequence[Place], role: ElementRole) -> bool:
    """Whether an element has this role, or is a measured impedance, which may hold such an element."""
    return any(role_of(place) is role or isinstance(place.element, MeasuredImpedance) for place in places)


def _named(places: Sequence[Place]) -> list[Phrase]:
    return [
        phrase("{element} {kind}", element=place.designator, kind=Phrase(template=place.element.shown_label))
        for place in places
    ]
