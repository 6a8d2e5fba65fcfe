"""What a result rests on that only a setting of the plant ensures. The letter prescribes each of these."""

from collections.abc import Iterator, Sequence

from engine.capacity.connection import Connection
from engine.capacity.findings import finding
from engine.capacity.plant import Plant
from engine.case.loads import Load
from engine.case.machines import Generator, Inverter, Machine
from engine.case.places import Place
from engine.report.capacity import LoadCase
from engine.report.document import Finding
from engine.wording import Phrase, phrase
from engine.wording import mark as _

# For each load case: the finding's id, its wording and its condition.
_LIMITS: dict[LoadCase, tuple[str, str, str]] = {
    "feed_in": (
        "export_limit",
        _("The feed-in is limited to {kw} kW."),
        _("A controller must keep the power that is fed into the grid at or below {kw} kW at all times."),
    ),
    "heavy_load": (
        "import_limit",
        _("The demand is limited to {kw} kW."),
        _("Load management must keep the demand of the listed equipment at or below {kw} kW at all times."),
    ),
}
_ALL_ALIKE = phrase("The limit must reduce each single-phase unit by the same share as the rest.")


def prescribed_settings(connection: Connection) -> Iterator[Finding]:
    """Yields the plant's export and import limits and the power factor of its generation, if it has them."""
    plant = connection.plant
    for load_case, (finding_id, wording, condition) in _LIMITS.items():
        kw = plant.limit_kw(load_case)
        units = plant.rated(load_case)
        if kw is None or not units:
            continue
        conditions = [phrase(condition, kw=kw)]
        # The load flow scales all units alike. One that kept its full power would weigh more.
        if plant.is_in_lv and len(units) > 1 and any(place.is_single_phase for place in units):
            conditions.append(_ALL_ALIKE)
        yield finding(
            finding_id, "info", [phrase(wording, kw=kw)], value=kw, unit="kW", conditions=conditions
        )
    yield from _power_factor(plant)


def conditions_on_steps(plant: Plant) -> Iterator[Phrase]:
    """Yields a condition for each unit that is said to start or to switch more gently than by default."""
    for place in plant.all_places:
        element = place.element
        if isinstance(element, Machine | Load) and element.start_ratio:
            yield phrase(
                "{element} must start with at most {ratio} times its rated current.",
                element=place.wording,
                ratio=element.start_ratio,
            )
        if isinstance(element, Load) and element.step_kw and element.step_kw < element.power_kw:
            yield phrase(
                "{element} must switch at most {kw} kW at once.", element=place.wording, kw=element.step_kw
            )


def conditions_on_phases(single_phase_units: Sequence[Place]) -> Iterator[Phrase]:
    """Yields the phase of each unit, if several are on known ones. A unit alone may be on any."""
    phases = [(place, getattr(place.element, "phase", "unknown")) for place in single_phase_units]
    known = [
        phrase("{element} on {phase}", element=p.wording, phase=phase)
        for p, phase in phases
        if phase != "unknown"
    ]
    if len(known) > 1:
        yield phrase("The single-phase units must be connected as described: {units}.", units=known)


def _power_factor(plant: Plant) -> Iterator[Finding]:
    """Yields the lowest power factor, which commissioning records, with a condition for each unit below 1."""
    under_excited = {
        place: place.element.cos_phi
        for place in plant.all_places
        if isinstance(place.element, Inverter | Generator) and place.element.cos_phi < 1
    }
    if not under_excited:
        return
    template = _("{element} must run under-excited at a fixed cos φ of {cos_phi}.")
    conditions = [
        phrase(template, element=place.wording, cos_phi=each) for place, each in under_excited.items()
    ]
    lowest = min(under_excited.values())
    wording = phrase("The generation runs under-excited, down to cos φ = {cos_phi}.", cos_phi=lowest)
    yield finding("cos_phi", "info", [wording], value=lowest, conditions=conditions)
