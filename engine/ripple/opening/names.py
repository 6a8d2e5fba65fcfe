"""Equipment as the subject of a plain sentence, by what it is and its size: “The 400 kvar bank”."""

from collections.abc import Sequence
from typing import assert_never

from engine.case.banks import CapacitorBank, ComponentBank
from engine.case.elements import BlockingCircuit, Element, Line, Transformer
from engine.case.loads import Lighting, Load, MeasuredImpedance, PhaseLoad, RectifierLoad
from engine.case.machines import ActiveFilter, Generator, Inverter, Motor
from engine.case.places import Place
from engine.ripple.site import Site
from engine.ripple.traits import ElementRole, load_kw, rated_kva, role_of
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _

_INSTALLATION = _("The installation")
_SEVERAL = {
    ElementRole.BANK: _("The capacitor banks, {size} kvar in all,"),
    ElementRole.LOAD: _("The loads, {size} kW in all,"),
    ElementRole.MOTOR: _("The motors, {size} kVA in all,"),
    ElementRole.ROTATING_GENERATION: _("The generators, {size} kVA in all,"),
    ElementRole.STATIC_GENERATION: _("The inverters, {size} kVA in all,"),
}


def sentence_about(site: Site, places: Sequence[Place], template: str, **values: float) -> Phrase:
    """The sentence with these elements as its `{culprit}`.

    With no element, or with some of different kinds, it speaks of the installation. A template that may be
    given several elements needs its entry in `engine.plurals`.
    """
    name, count = _name_and_count(site, places)
    return phrase(template, culprit=name, count=count, **values)


def size_of(places: Sequence[Place]) -> float:
    """The size of elements of one kind together: in kW for loads, kvar for banks, and else in kVA."""
    return rounded(sum(load_kw(place.element) or rated_kva(place) for place in places))


def _name_and_count(site: Site, places: Sequence[Place]) -> tuple[Phrase, int]:
    count = sum(map(_unit_count, places))
    if count == 1:
        return _name_of_one(site, places[0]), 1
    roles = set(map(role_of, places))
    if len(roles) != 1 or not (template := _SEVERAL.get(roles.pop())):
        return phrase(_INSTALLATION), 1
    return phrase(template, size=size_of(places)), count


def _unit_count(place: Place) -> int:
    return place.element.count if isinstance(place.element, Motor | Generator) else 1


def _name_of_one(site: Site, place: Place) -> Phrase:
    """Its designator is added only if the site has another element that is called the same."""
    template = _template_for(place.element)
    name = phrase(template, size=size_of([place]))
    alike = [other for other in site.places if _template_for(other.element) == template]
    if len(alike) == 1:
        return name
    return Phrase(template="{name} ({element})", values={"name": name, "element": place.designator})


def _template_for(element: Element) -> str:
    match element:
        case CapacitorBank() | ComponentBank():
            return _("The {size} kvar bank")
        case Load(appliance="wallbox"):
            return _("The {size} kW wallbox")
        case Load(appliance="heat_pump"):
            return _("The {size} kW heat pump")
        case Load() | RectifierLoad() | PhaseLoad():
            return _("The {size} kW load")
        case Lighting():
            return _("The {size} kW lighting")
        case Motor(appliance="heat_pump"):
            return _("The {size} kVA heat pump")
        case Motor():
            return _("The {size} kVA motor")
        case Generator():
            return _("The {size} kVA generator")
        case Inverter(appliance="battery"):
            return _("The {size} kVA battery")
        case Inverter(is_photovoltaic=True):
            return _("The {size} kVA photovoltaic system")
        case Inverter():
            return _("The {size} kVA inverter")
        case ActiveFilter():
            return _("The {size} kVA active filter")
        case MeasuredImpedance():
            return _("The measured equipment")
        case Transformer() | Line() | BlockingCircuit():
            return _INSTALLATION  # these only carry power, and are never blamed alone
        case _:
            assert_never(element)
