"""Every default that an assessment used."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from engine.case.banks import CapacitorBank
from engine.case.faults import format_path
from engine.case.fields import unit_of
from engine.case.grid import voltage_level
from engine.case.limits import LIMITS, describe_limit
from engine.case.loads import Lighting, Load, MeasuredImpedance, PhaseLoad, RectifierLoad, VaryingLoad
from engine.case.machines import Converter, Generator, Inverter, Motor
from engine.case.places import Place, walk
from engine.circuit.switching import LOAD_STEPS
from engine.report.document import Assumption
from engine.ripple.doubts.site import operators_doubts
from engine.ripple.emissions import has_unknown_emissions, returns_through_the_neutral
from engine.ripple.limits import LimitsInForce
from engine.ripple.site import Site
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.ripple.traits import charges, consumes
from engine.ripple.unit_assumptions import safe_side_assumptions
from engine.wording import Phrase, distinct, phrase

# The defaults that a sentence tells better than a number, by the name of their field.
_IN_WORDS = {
    "min_power_kw": phrase("The lowest load is taken as a quarter of the full load."),
    "switching": phrase("The steps are taken to switch in any combination."),
    "detuning_pct": phrase("The capacitors are taken to have no reactors."),
    "reactors_mh": phrase("The capacitors are taken to have no reactors."),
    "filter_kvar": phrase("The filter capacitors are taken as 0 kvar."),
    "photovoltaic": phrase("It is taken not to be photovoltaic."),
    "phases": phrase("It is taken to lie between L1 and L2."),
    "balancing": phrase("The balancing circuit is taken to be on or off at any load."),
    "smoothing": phrase("It is taken to have smoothing capacitors."),
}


def assumptions_of(subjects: Sequence[SiteAtFrequency]) -> list[Assumption]:
    """All that the assessment of a site took for granted, with each sentence once.

    Call it after the rules, which add to `subject.assumptions` and mark the limits that they use.
    """
    site = subjects[0].site
    general = [
        *_models(site),
        *_general(site),
        *_absent(site),
        *(each for subject in subjects for each in subject.assumptions),
        *_limits(site.limits),
    ]
    general_by_text = {wording.render(): wording for wording in general}
    feeds = [site.feed or (), *site.abnormal_feeds]
    in_feeds = [place for feed in feeds for place in walk(feed)]
    return [
        *_defaults(site, site.places),
        *_defaults(site, in_feeds),
        *_doubted(site),
        *(Assumption(message=text, wording=wording) for text, wording in general_by_text.items()),
    ]


def _doubted(site: Site) -> Iterator[Assumption]:
    """The grid's unusual values, which the finding `plausibility` names without their figures."""
    for doubt in operators_doubts(site):
        wording = phrase("Unusual, but taken as it was entered: {value}", value=doubt.told())
        yield Assumption(message=wording.render(), wording=wording, paths=[format_path(doubt.path)])


def _limits(limits: LimitsInForce) -> Iterator[Phrase]:
    """The limits in use that the operator set or that are ours, and the overrides without effect."""
    yield from limits.notes_on(limits.used)
    for name, value in limits.used.items():
        if LIMITS[name].ours and name not in limits.overrides:
            yield phrase("{limit} (this threshold is ours).", limit=describe_limit(name, value))
    for name, override in limits.overrides.items():
        if name not in limits.usual:
            limit = describe_limit(name, override.value)
            yield phrase(
                "{limit} (this rulebook has no such limit, so the override has no effect).", limit=limit
            )


def _defaults(site: Site, placed: Iterable[Place]) -> Iterator[Assumption]:
    """One assumption for each default that these elements use, naming all the elements that use it."""
    users: dict[str, list[Place]] = defaultdict(list)
    defaults: dict[str, Phrase] = {}
    for place in placed:
        for default in (*_defaults_of(place, site), *safe_side_assumptions(place)):
            text = default.render()
            defaults[text] = default
            users[text].append(place)
    for text, places in users.items():
        named = distinct(place.wording for place in places)
        wording = phrase("{elements}: {default}", elements=named, default=defaults[text])
        paths = [format_path(place.path) for place in places]
        yield Assumption(message=wording.render(), wording=wording, paths=paths)


def _defaults_of(place: Place, site: Site) -> Iterator[Phrase]:
    """A sentence for each field that the element leaves out and whose default matters."""
    element = place.element
    for name, field in type(element).model_fields.items():
        value = getattr(element, name)
        if name in element.model_fields_set and value is not None:
            continue
        if isinstance(element, Motor | Generator) and name == "reactance_factor":
            value = site.modelling.reactance_factor(element)
        if not _matters(place, name):
            continue
        if name in _IN_WORDS:
            yield _IN_WORDS[name]
        elif isinstance(value, int | float) and not isinstance(value, bool):
            title = Phrase(template=field.title or name)
            unit = f" {unit_of(name)}".rstrip()
            yield phrase("{field} is taken as {value}{unit}.", field=title, value=value, unit=unit)


def _matters(place: Place, name: str) -> bool:
    """Whether this field of the element has any effect, given its other fields."""
    element = place.element
    if name == "second_share_pct":
        return getattr(element, "second_detuning_pct", None) is not None
    if isinstance(element, CapacitorBank) and name == "detuning_pct":
        return element.tuned_hz is None
    if isinstance(element, PhaseLoad) and name in ("balancing", "detuning_pct", "quality_factor"):
        return bool(element.capacitor_kvar or element.reactor_kvar)
    if isinstance(element, Inverter) and name == "photovoltaic":
        return voltage_level(place.kv) == "LV" and not element.appliance
    if isinstance(element, Inverter) and name == "charging_kw":
        return False
    if isinstance(element, Inverter | Motor | Generator) and name == "cos_phi":
        return False
    if isinstance(element, Load) and name == "filter_kvar":
        return bool(element.appliance)
    if isinstance(element, Load) and name == "min_power_kw":
        return not element.may_draw_nothing
    if isinstance(element, Converter) and name == "filter_kvar":
        return not element.filter_unknown
    return True


def _absent(site: Site) -> Iterator[Phrase]:
    """What was left out, where that means that there is none."""
    grid, emissions = site.grid, site.installation.emissions
    if emissions is None and not has_unknown_emissions(site):
        yield phrase("No converter or drive is listed, so the installation is taken to emit nothing.")
    if returns_through_the_neutral(site) and any(each.current_a for each in emissions or ()):
        yield phrase(
            "Beside a single-phase unit each emitted current counts double, since it may return through the "
            "neutral (this rule is ours)."
        )
    if emissions and not grid.area_emissions and not grid.area_emissions_unknown:
        yield phrase("No emissions are given for the area, so it is taken to have none.")
    if grid.feed is not None and not grid.abnormal_feeds:
        yield phrase("No abnormal switching state is given, so only the normal feed is judged.")
    if grid.level == "HV" and not grid.shared_mv_load_kw:
        yield phrase("No network of the operator is taken to hang behind the customer's transformer.")
    if site.case.rulebook == "tor-d3" and grid.measured_level_pct is None and not site.attached:
        yield phrase("No measured level is given, so the signal is taken to be strong enough today.")


def _models(site: Site) -> Iterator[Phrase]:
    """How the site's equipment is modelled, where the sources leave that open."""
    if site.all(VaryingLoad):
        yield phrase(
            "A load is a resistance beside an inductance, in {steps} even steps from its lowest to its full "
            "power (this model is ours).",
            steps=LOAD_STEPS,
        )
    if site.all(RectifierLoad):
        yield phrase("A rectifier is taken as a load of its power (this model is ours).")
    if site.all(Lighting):
        yield phrase(
            "A lamp is a resistance behind its ballast, in even steps from off to all (this model is ours)."
        )
    if site.all(MeasuredImpedance):
        yield phrase("A measured impedance is on or off, and runs straight between its frequencies.")
    if site.all(PhaseLoad):
        yield phrase(
            "The signal is taken to have the phase sequence of the mains. Views from the customer's busbars "
            "show the positive sequence only."
        )


def _general(site: Site) -> Iterator[Phrase]:
    """What stands in for data on the grid or on the plant as a whole."""
    grid = site.grid
    needs_transmitter_kv = grid.level == "HV" or grid.feed is not None
    has_transmitter_kv = grid.transmitter and grid.transmitter.nominal_kv
    if needs_transmitter_kv and not has_transmitter_kv:
        yield phrase("The signal is taken to be injected at the voltage of the connection point.")
    if site.only_generates and any(map(consumes, site.places)):
        yield phrase("The listed loads are too small to count, so the plant is taken to generate only.")
    elif site.only_generates and any(map(charges, site.places)):
        yield phrase(
            "A battery charges through its inverter, of which the signal sees only the filter. So the "
            "plant is judged as generation."
        )
    elif site.only_generates and not site.denies_loads:
        yield phrase("No loads are given, so the plant is taken to generate only.")
    if grid.short_circuit_mva is None:
        yield phrase(
            "The short-circuit power is not known. Seen from the customer's busbar, the grid is taken as a "
            "short circuit."
        )
