"""The usual ranges of values that are doubted against the rest of the site or the grid. They are ours."""

from collections.abc import Iterator, Sequence

from engine.case.banks import CapacitorBank
from engine.case.elements import SeriesElement, Transformer
from engine.case.faults import Path
from engine.case.grid import voltage_level
from engine.case.installation import Emission
from engine.case.loads import Lighting, MeasuredImpedance, VaryingLoad
from engine.case.machines import Inverter, Machine, Motor
from engine.case.places import Place, walk
from engine.ripple.doubts.doubt import THOUSAND, Holder, UnusualValue, outside, too_large, too_small
from engine.ripple.doubts.equipment import LEAST_KVA, LOWEST_FREQUENCY_HZ, doubts_on, holder_of
from engine.ripple.site import Site
from engine.ripple.traits import kvar_of, measured_kva, power_kva, rated_kva

_MOST_LV_KVA = 2000  # of a connection to a public low-voltage network
_MOST_LV_TRANSFORMER_KVA = 5000
# The least, the usual and the greatest short-circuit power.
_SHORT_CIRCUIT_MVA = {"LV": (0.2, 5, 100), "MV": (10, 150, 1500), "HV": (200, 3000, 50_000)}


def installers_doubts(site: Site) -> list[UnusualValue]:
    """On the installation."""
    installation = Holder(site.installation, ("installation",))
    doubts = list(_contracted_power(site, installation))
    doubts += _of_elements(site, site.top, site.installation.contracted_kva)
    doubts += _of_emissions(site.installation.emissions or (), ("installation", "emissions"))
    return list({doubt.path: doubt for doubt in doubts}.values())  # two ranges may doubt one value


def operators_doubts(site: Site) -> list[UnusualValue]:
    """On the grid."""
    grid, transmitter = site.case.grid, site.case.grid.transmitter
    holder = Holder(grid, ("grid",))
    sent_pct = transmitter.level_pct if transmitter else None
    least_mva, usual_mva, most_mva = _SHORT_CIRCUIT_MVA[grid.level]
    measured = {"most": min(2 * (sent_pct or 9), 9), "usual": min(sent_pct or 2, 4)}
    doubts = [
        *outside(holder, "operate_level_pct", least=0.3, usual=1),
        *outside(holder, "measured_level_pct", **measured),
        *outside(holder, "short_circuit_mva", least=least_mva, most=most_mva, usual=usual_mva),
        *too_small(holder, "area_generation_kva", 1 if grid.level == "LV" else 5),
        *too_small(holder, "shared_mv_load_kw", 50),
    ]
    if transmitter:
        holder = Holder(transmitter, ("grid", "transmitter"))
        doubts += outside(holder, "level_pct", least=0.5, most=9, usual=2)
        doubts += too_small(holder, "current_a", (transmitter.max_current_a or 0) / 200)
    for index, state in enumerate(grid.abnormal_feeds):
        doubts += outside(Holder(state, ("grid", "abnormal_feeds", index)), "measured_level_pct", **measured)
    doubts += _of_emissions(grid.area_emissions, ("grid", "area_emissions"))
    for place in (each for feed in (site.feed or (), *site.abnormal_feeds) for each in walk(feed)):
        doubts += doubts_on(place)
        if isinstance(place.element, Transformer) and voltage_level(place.kv_below) == "LV":
            doubts += too_large(holder_of(place), "rated_kva", _MOST_LV_TRANSFORMER_KVA, 1600)
    return doubts


def _of_emissions(emissions: Sequence[Emission], path: Path) -> Iterator[UnusualValue]:
    """A harmonic's order may have been given in place of its frequency."""
    for index, emission in enumerate(emissions):
        holder, usual_hz = Holder(emission, (*path, index)), 50 * emission.frequency_hz
        yield from outside(holder, "frequency_hz", least=LOWEST_FREQUENCY_HZ, usual=usual_hz)


def _contracted_power(site: Site, installation: Holder) -> Iterator[UnusualValue]:
    """The limits grow with it, so a zero too many turns a failing plant into one that holds."""
    first_level = _first_level(site.top)
    transformers = [place for place in first_level if isinstance(place.element, Transformer)]
    transformers_kva = _carried_kva(transformers)
    others_kva = power_kva([place for place in first_level if place not in transformers])
    # What is contracted may be well above the loads that are listed, but hardly above the transformers.
    most = 2 * transformers_kva + 8 * others_kva
    if transformers:
        yield from outside(installation, "contracted_kva", most=most, usual=transformers_kva + others_kva)
    elif site.has_loads:
        yield from too_large(installation, "contracted_kva", most, 3 * others_kva)
    elif site.grid.level == "LV":
        stations = [rated_kva(place) for place in site.feed or () if isinstance(place.element, Transformer)]
        most = stations[-1] if stations else _MOST_LV_KVA
        yield from too_large(installation, "contracted_kva", most, min(most, max(3 * others_kva, 250)))
    yield from too_small(installation, "contracted_kva", LEAST_KVA[site.grid.level])


def _carried_kva(transformers: Sequence[Place]) -> float:
    """What they can carry: no more than further transformers behind them, and nothing for a mere token."""

    def carried_kva(place: Place) -> float:
        below = _first_level(place.below)
        if below and all(isinstance(each.element, Transformer) for each in below):
            return min(rated_kva(place), _carried_kva(below))
        return rated_kva(place)

    def is_used(place: Place) -> bool:
        behind_kva = power_kva(place.below) + kvar_of(walk(place.below))
        return behind_kva >= rated_kva(place) / 100

    return sum(map(carried_kva, list(filter(is_used, transformers)) or transformers))


def _first_level(places: Sequence[Place]) -> list[Place]:
    """The transformers and the equipment that no transformer feeds."""
    return [
        found
        for place in places
        for found in (
            _first_level(place.below)
            if isinstance(place.element, SeriesElement) and not isinstance(place.element, Transformer)
            else [place]
        )
    ]


def _of_elements(site: Site, places: Sequence[Place], supply_kva: float) -> Iterator[UnusualValue]:
    """Each element against what supplies it: the nearest transformer, or else the contracted power."""
    # Where all loads are that small, they count as not given, and so decide nothing.
    least_load_kva = supply_kva / THOUSAND if site.has_loads else 0
    for place in places:
        holder, element = holder_of(place), place.element
        if isinstance(element, Transformer):
            yield from _transformer_size(site, place, element)
        elif isinstance(element, VaryingLoad | Lighting):
            yield from _load_size(holder, element, supply_kva)
            yield from too_small(holder, "power_kw", least_load_kva)
        elif isinstance(element, Machine):
            yield from too_large(holder, "rated_kva", 3 * supply_kva, 1.5 * supply_kva)
            least_kva = least_load_kva if isinstance(element, Motor) else supply_kva / THOUSAND
            yield from too_small(holder, "rated_kva", max(least_kva, LEAST_KVA[voltage_level(place.kv)]))
        elif isinstance(element, Inverter):
            yield from too_small(holder, "rated_kva", supply_kva / THOUSAND)
        elif isinstance(element, CapacitorBank) and max(element.steps_kvar) > 10 * supply_kva:
            usual = [kvar / THOUSAND if kvar > 10 * supply_kva else kvar for kvar in element.steps_kvar]
            largest = max(element.steps_kvar)
            yield UnusualValue(holder, "steps_kvar", largest, largest / THOUSAND, {"steps_kvar": usual})
        elif isinstance(element, MeasuredImpedance) and measured_kva(place) < supply_kva / 100:
            changes = {
                name: [ohm / THOUSAND for ohm in getattr(element, name)] for name in ("r_ohm", "x_ohm")
            }
            yield UnusualValue(holder, "r_ohm", element.r_ohm[0], changes["r_ohm"][0], changes)
        yield from doubts_on(place, supply_kva)
        yield from _of_elements(
            site, place.below, rated_kva(place) if isinstance(element, Transformer) else supply_kva
        )


def _transformer_size(site: Site, place: Place, transformer: Transformer) -> Iterator[UnusualValue]:
    holder, behind_kva = holder_of(place), power_kva(place.below) / transformer.count
    needed_kva = max(behind_kva, site.installation.contracted_kva)
    yield from too_large(holder, "rated_kva", 6 * needed_kva, 3 * needed_kva)
    yield from too_small(holder, "rated_kva", behind_kva / 100)


def _load_size(holder: Holder, load: VaryingLoad | Lighting, supply_kva: float) -> Iterator[UnusualValue]:
    for doubt in too_large(holder, "power_kw", 3 * supply_kva, 1.5 * supply_kva):
        without_lowest = {"min_power_kw": None} if isinstance(load, VaryingLoad) else {}
        yield UnusualValue(holder, doubt.field, doubt.value, doubt.usual, {**doubt.changes, **without_lowest})
        return
    if isinstance(load, VaryingLoad):
        # A load that never falls would damp every resonance at all times.
        yield from outside(holder, "min_power_kw", most=0.9 * load.power_kw, usual=load.power_kw / 4)
