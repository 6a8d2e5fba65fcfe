"""The parts of a gist: what a site has, and what a failing one needs."""

from collections.abc import Sequence

from engine.case.documents import Document, value_at
from engine.case.elements import SeriesElement
from engine.case.loads import Load
from engine.case.machines import Inverter, Motor
from engine.case.places import Place
from engine.opening import amount, gist_line
from engine.report.document import Remedy
from engine.ripple.compensation import total_kvar
from engine.ripple.opening.names import size_of
from engine.ripple.site import Site
from engine.ripple.traits import is_generation
from engine.wording import Phrase, joined, phrase, rounded
from engine.wording import mark as _

# Each appliance with the element that it is, and its words at the start of a line and within it.
_APPLIANCES = (
    ("photovoltaics", Inverter, _("Photovoltaics {size} kVA"), _("photovoltaics {size} kVA")),
    ("battery", Inverter, _("Battery {size} kVA"), _("battery {size} kVA")),
    ("wallbox", Load, _("Wallbox {size} kW"), _("wallbox {size} kW")),
    ("heat_pump", Load, _("Heat pump {size} kW"), _("heat pump {size} kW")),
    ("heat_pump", Motor, _("Heat pump {size} kVA"), _("heat pump {size} kVA")),
)
_MOST_PARTS = 4
_MOST_PARTS_BESIDE_A_NEED = 2


def equipment_in_brief(site: Site, most_parts: int = _MOST_PARTS) -> Phrase:
    """The site's compensation, generation and appliances, or else its contracted power.

    A list of more than `most_parts` is cut, and ends in an ellipsis.
    """
    parts = [_compensation(site)] if site.capacitors else []
    named = [place for place in site.places if _appliance(place)]
    generation = [place for place in site.places if is_generation(place)]
    if not set(generation) <= set(named):  # one total says more than a list that leaves some out
        parts.append(phrase("{size} kVA of generation", size=size_of(generation)))
        named = [place for place in named if not is_generation(place)]
    for name, model, at_start, within in _APPLIANCES:
        places = [each for each in named if _appliance(each) == name and isinstance(each.element, model)]
        if places:
            parts.append(phrase(within if parts else at_start, size=size_of(places)))
    if len(parts) > most_parts:
        parts[most_parts:] = [Phrase(template="…")]
    return joined(parts, ", ") if parts else amount(rounded(site.installation.contracted_kva), "kVA")


def gist_of_failure(site: Site, remedies: Sequence[Remedy]) -> Phrase:
    """What the site has and what the recommended remedy asks for, such as “400 kvar · needs 14 %”."""
    remedy = next((each for each in remedies if each.recommended), None)
    equipment = equipment_in_brief(site, _MOST_PARTS_BESIDE_A_NEED)
    if remedy is None:
        return gist_line(equipment, phrase("no standard remedy"))
    if remedy.kind == "blocking_circuit":
        return gist_line(equipment, phrase("needs a blocking circuit"))
    if remedy.kind == "smaller_bank":
        return gist_line(_compensation(site), phrase("needs a smaller bank"))
    rebuilt = _first_rebuilt(site, remedy)
    if second := rebuilt.get("second_detuning_pct"):
        need = phrase("needs {first} % with {second} %", first=rebuilt["detuning_pct"], second=second)
    else:
        need = phrase("needs {detuning} %", detuning=rebuilt["detuning_pct"])
    return gist_line(_compensation(site), need)


def _compensation(site: Site) -> Phrase:
    return amount(rounded(total_kvar(site.capacitors)), "kvar")


def _appliance(place: Place) -> str | None:
    element = place.element
    if isinstance(element, Inverter) and element.is_photovoltaic:
        return "photovoltaics"
    return element.appliance if isinstance(element, Inverter | Load | Motor) else None


def _first_rebuilt(site: Site, remedy: Remedy) -> Document:
    """An element to which the remedy gives other reactors. All that it changes get the same."""
    before = site.case.to_document()
    paths = [place.path for place in site.places if not isinstance(place.element, SeriesElement)]
    changed_path = next(path for path in paths if value_at(remedy.case, path) != value_at(before, path))
    rebuilt: Document = value_at(remedy.case, changed_path)
    return rebuilt
