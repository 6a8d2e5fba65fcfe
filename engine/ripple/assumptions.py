"""Every default that an assessment used."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from engine.case.elements import CapacitorBank, Load, Machine
from engine.case.faults import format_path
from engine.case.fields import unit_of
from engine.case.places import Place
from engine.circuit.switching import LOAD_STEPS
from engine.report import Assumption
from engine.ripple.site import Site
from engine.wording import Phrase, phrase


def assumptions_of(site: Site, from_rules: Iterable[Phrase]) -> list[Assumption]:
    general = {wording.render(): wording for wording in (*_general(site), *from_rules)}
    return [*_defaults(site), *(Assumption(message=text, wording=each) for text, each in general.items())]


def _defaults(site: Site) -> Iterator[Assumption]:
    users: dict[str, list[Place]] = defaultdict(list)
    defaults: dict[str, Phrase] = {}
    for place in site.places:
        for default in _defaults_of(place, site):
            defaults[default.render()] = default
            users[default.render()].append(place)
    for text, places in users.items():
        designators = ", ".join(place.designator for place in places)
        wording = phrase("{elements}: {default}", elements=designators, default=defaults[text])
        paths = [format_path(place.path) for place in places]
        yield Assumption(message=wording.render(), wording=wording, paths=paths)


def _defaults_of(place: Place, site: Site) -> Iterator[Phrase]:
    element = place.element
    for name, field in type(element).model_fields.items():
        value = getattr(element, name)
        if name in element.model_fields_set and value is not None:
            continue
        if isinstance(element, Load) and name == "min_power_kw":
            yield phrase("The lowest load is taken as a quarter of the full load.")
        elif isinstance(element, CapacitorBank) and name == "switching":
            yield phrase("The steps are taken to switch in any combination.")
        elif isinstance(element, CapacitorBank) and name == "detuning_pct":
            if element.tuned_hz is None:
                yield phrase("The capacitors are taken to have no reactors.")
        else:
            if isinstance(element, Machine) and name == "reactance_factor":
                value = site.modelling.reactance_factor(element)
            if isinstance(value, int | float) and not isinstance(value, bool):
                unit = f" {unit_of(name)}".rstrip()
                title = Phrase(template=field.title or name)
                yield phrase("{field} is taken as {value}{unit}.", field=title, value=value, unit=unit)


def _general(site: Site) -> Iterator[Phrase]:
    grid = site.grid
    if site.all(Load):
        yield phrase(
            "A load is a resistance beside an inductance, in {steps} even steps from its lowest to its full "
            "power. This model is ours.",
            steps=LOAD_STEPS,
        )
    if grid.level == "HV" and not (grid.transmitter and grid.transmitter.nominal_kv):
        yield phrase("The signal is taken to be injected at the voltage of the connection point.")
    if site.only_generates and not site.installation.generation_only:
        yield phrase("No loads are given, so the plant is taken to generate only.")
    if grid.short_circuit_mva is None:
        yield phrase(
            "The short-circuit power is not known. Seen from the customer's busbar, the grid is taken as a "
            "short circuit."
        )
