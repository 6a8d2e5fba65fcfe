"""Every default that an assessment used."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from engine.case.banks import Bank
from engine.case.faults import format_path
from engine.case.fields import unit_of
from engine.case.limits import LIMITS, describe_limit
from engine.case.loads import Lighting, MeasuredImpedance, PhaseLoad, RectifierLoad, VaryingLoad
from engine.case.machines import Inverter, Machine
from engine.case.places import Place, walk
from engine.circuit.switching import LOAD_STEPS
from engine.report import Assumption
from engine.ripple.site import Site
from engine.ripple.study import Study
from engine.wording import Phrase, phrase

_IN_WORDS = {
    "min_power_kw": phrase("The lowest load is taken as a quarter of the full load."),
    "switching": phrase("The steps are taken to switch in any combination."),
    "detuning_pct": phrase("The capacitors are taken to have no reactors."),
    "reactors_mh": phrase("The capacitors are taken to have no reactors."),
    "photovoltaic": phrase("It is taken not to be photovoltaic."),
    "phases": phrase("It is taken to lie between L1 and L2."),
    "balancing": phrase("The balancing circuit is taken to be on or off at any load."),
    "smoothing": phrase("It is taken to have smoothing capacitors."),
}


def assumptions_of(studies: Sequence[Study]) -> list[Assumption]:
    site = studies[0].site
    stated = (*_general(site), *(each for study in studies for each in (*study.assumptions, *_limits(study))))
    general = {wording.render(): wording for wording in stated}
    in_feeds = (each for feed in (site.feed or (), *site.abnormal_feeds) for each in walk(feed))
    return [
        *_defaults(site, site.places),
        *_defaults(site, in_feeds),
        *(Assumption(message=text, wording=each) for text, each in general.items()),
    ]


def _limits(study: Study) -> Iterator[Phrase]:
    overridden = {override.limit: override for override in study.site.grid.limit_overrides}
    yield from study.overrides(study.limits_used)
    for name, value in study.limits_used.items():
        if LIMITS[name].ours and name not in overridden:
            yield phrase("{limit}. This threshold is ours.", limit=describe_limit(name, value))
    for name in overridden.keys() - study.rulebook.limits.keys():
        limit = describe_limit(name, overridden[name].value)
        yield phrase("{limit}. This rulebook has no such limit, so the override has no effect.", limit=limit)


def _defaults(site: Site, placed: Iterable[Place]) -> Iterator[Assumption]:
    users: dict[str, list[Place]] = defaultdict(list)
    defaults: dict[str, Phrase] = {}
    for place in placed:
        for default in _defaults_of(place, site):
            defaults[default.render()] = default
            users[default.render()].append(place)
    for text, places in users.items():
        designators = ", ".join(dict.fromkeys(place.designator for place in places))
        wording = phrase("{elements}: {default}", elements=designators, default=defaults[text])
        paths = [format_path(place.path) for place in places]
        yield Assumption(message=wording.render(), wording=wording, paths=paths)


def _defaults_of(place: Place, site: Site) -> Iterator[Phrase]:
    element = place.element
    for name, field in type(element).model_fields.items():
        value = getattr(element, name)
        if name in element.model_fields_set and value is not None:
            continue
        if isinstance(element, Machine) and name == "reactance_factor":
            value = site.modelling.reactance_factor(element)
        if not _matters(place, name):
            continue
        if name in _IN_WORDS:
            yield _IN_WORDS[name]
        elif isinstance(value, int | float) and not isinstance(value, bool):
            unit, title = f" {unit_of(name)}".rstrip(), Phrase(template=field.title or name)
            yield phrase("{field} is taken as {value}{unit}.", field=title, value=value, unit=unit)


def _matters(place: Place, name: str) -> bool:
    element = place.element
    if name == "second_share_pct":
        return getattr(element, "second_detuning_pct", None) is not None
    if isinstance(element, Bank) and name == "detuning_pct":
        return not element.is_filter
    if isinstance(element, PhaseLoad) and name in ("balancing", "detuning_pct", "quality_factor"):
        return bool(element.capacitor_kvar or element.reactor_kvar)
    return not (isinstance(element, Inverter) and name == "photovoltaic" and place.kv > 1)


def _general(site: Site) -> Iterator[Phrase]:
    grid = site.grid
    if site.all(VaryingLoad):
        yield phrase(
            "A load is a resistance beside an inductance, in {steps} even steps from its lowest to its full "
            "power. This model is ours.",
            steps=LOAD_STEPS,
        )
    if site.all(RectifierLoad):
        yield phrase("A rectifier is taken as a load of its power. This model is ours.")
    if site.all(Lighting):
        yield phrase(
            "A lamp is a resistance behind its ballast, in even steps from off to all. This model is ours."
        )
    if site.all(MeasuredImpedance):
        yield phrase("A measured impedance is on or off, and runs straight between its frequencies.")
    if site.all(PhaseLoad):
        yield phrase(
            "The signal is taken to have the phase sequence of the mains. Views from the customer's busbars "
            "show the positive sequence only."
        )
    if (grid.level == "HV" or grid.feed is not None) and not (
        grid.transmitter and grid.transmitter.nominal_kv
    ):
        yield phrase("The signal is taken to be injected at the voltage of the connection point.")
    if site.only_generates and not site.installation.generation_only:
        yield phrase("No loads are given, so the plant is taken to generate only.")
    if grid.short_circuit_mva is None:
        yield phrase(
            "The short-circuit power is not known. Seen from the customer's busbar, the grid is taken as a "
            "short circuit."
        )
