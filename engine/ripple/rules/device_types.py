"""Our rule that an element which names a device type must be what the operator's list says of that type."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.case.device_types import DeviceType
from engine.case.faults import format_path
from engine.case.installation import Emission
from engine.case.loads import Load
from engine.case.machines import Inverter, Motor
from engine.case.places import Place
from engine.report.document import Finding
from engine.ripple.rule import rule
from engine.ripple.site import Site
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import Phrase, phrase
from engine.wording import mark as _

_COMPARED_DIGITS = 9  # a number that went through a form may differ beyond them


class _Unit(NamedTuple):
    """An element that names a type, with the list's entry if there is one."""

    place: Place
    element: Inverter | Load | Motor
    listed: DeviceType | None

    def told(self, template: str, **values: list[Phrase]) -> Phrase:
        """The sentence with the unit as its {element}, and the name of its type as its {type}."""
        return phrase(template, element=self.place.wording, type=self.element.device_type or "", **values)

    def path_of(self, field: str) -> str:
        """The path of one of the element's fields."""
        return format_path((*self.place.path, field))


class _Objection(NamedTuple):
    """Why a type cannot vouch for a unit, and the fields that must be corrected."""

    wording: Phrase
    paths: Sequence[str]


@rule("device_type", tor_d3="3, our addition", pne="3, our addition")
def device_types(subject: SiteAtFrequency) -> Iterator[Finding]:
    """It is `review` if an element names a device type that is not in the operator's list or not accepted,
    if its data differ from the type's, or if the installation's emissions lack those of the type.
    """
    units = _units(subject.site)
    if not units:
        return
    objections = [each for unit in units for each in _against(unit)]
    objections += _against_emissions(units, subject.site.installation.emissions or ())
    if objections:
        sentences = [each.wording for each in objections]
        missing = dict.fromkeys(path for each in objections for path in each.paths)
        yield subject.finding("device_type", "review", *sentences, missing=list(missing))
    else:
        template = _("{element} is of the accepted type “{type}”, and has its data.")
        yield subject.finding("device_type", "pass", *(unit.told(template) for unit in units))


def _units(site: Site) -> list[_Unit]:
    listed = {each.name: each for each in site.grid.device_types}
    return [
        _Unit(place, place.element, listed.get(place.element.device_type))
        for place in site.places
        if isinstance(place.element, Inverter | Load | Motor) and place.element.device_type
    ]


def _against(unit: _Unit) -> Iterator[_Objection]:
    """The objections to one unit, apart from those to the installation's emissions."""
    listed = unit.listed
    if listed is None:
        template = _(
            "The type “{type}” of {element} is not in the operator's list, so an engineer must decide."
        )
        yield _Objection(unit.told(template), [unit.path_of("device_type")])
        return
    if not listed.accepted:
        template = _(
            "The operator has not accepted the type “{type}” of {element}, so an engineer must decide."
        )
        yield _Objection(unit.told(template), ["grid.device_types"])
    if listed.emissions is None and isinstance(unit.element, Inverter):
        template = _("The operator's list gives no emissions for the type “{type}” of {element}.")
        yield _Objection(unit.told(template), ["grid.device_types"])
    if listed.filter_kvar is None and isinstance(unit.element, Inverter):
        template = _("The operator's list does not say whether the type “{type}” of {element} has a filter.")
        yield _Objection(unit.told(template), ["grid.device_types"])
    if names := _differing_fields(unit.element, listed):
        fields = type(unit.element).model_fields
        # A motor has no field for a filter, so only another type or element can mend that.
        names = [name if name in fields else "device_type" for name in names]
        labels = [Phrase(template=fields[name].title or name) for name in names]
        template = _("{element} differs from its type “{type}” in the operator's list: {fields}.")
        yield _Objection(unit.told(template, fields=labels), list(map(unit.path_of, names)))


def _differing_fields(element: Inverter | Load | Motor, listed: DeviceType) -> list[str]:
    """The names of the element's fields that do not hold what the list says."""
    names = []
    is_photovoltaic = isinstance(element, Inverter) and element.is_photovoltaic
    if listed.kind != ("photovoltaics" if is_photovoltaic else element.appliance):
        names.append("appliance")
    figures = {"filter_kvar": listed.filter_kvar}
    if listed.rated_kva is not None:
        figures["power_kw" if isinstance(element, Load) else "rated_kva"] = listed.rated_kva
    if not isinstance(element, Inverter):
        figures["start_ratio"] = listed.start_ratio
    for name, figure in figures.items():
        if _comparable(getattr(element, name, None)) != _comparable(figure):
            names.append(name)
    if isinstance(element, Inverter) and listed.rated_kva and element.charging_kw > listed.rated_kva:
        names.append("charging_kw")
    return names


def _against_emissions(units: Sequence[_Unit], declared: Sequence[Emission]) -> Iterator[_Objection]:
    """An objection for each unit whose type's emissions are not declared. One entry serves only one unit."""
    unclaimed = Counter(map(_figures_of, declared))
    for unit in units:
        if unit.listed is None:
            continue
        count = unit.element.count if isinstance(unit.element, Motor) else 1
        needed = Counter(map(_figures_of, count * (unit.listed.emissions or [])))
        if not needed <= unclaimed:
            template = _("The declared emissions lack those of {element}, which is of the type “{type}”.")
            yield _Objection(unit.told(template), ["installation.emissions"])
        unclaimed -= needed


def _figures_of(emission: Emission) -> tuple[str, ...]:
    return tuple(map(_comparable, (emission.frequency_hz, emission.voltage_pct, emission.current_a)))


def _comparable(figure: float | None) -> str:
    """The figure without the noise of arithmetic. An absent one is 0."""
    return f"{figure or 0:.{_COMPARED_DIGITS}g}"
