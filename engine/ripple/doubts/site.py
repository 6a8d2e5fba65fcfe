"""The usual ranges of values that are doubted against the rest of the site or the grid. They are ours."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import assert_never

from engine.case.banks import CapacitorBank, ComponentBank
from engine.case.elements import BlockingCircuit, Line, SeriesElement, Transformer
from engine.case.faults import Path
from engine.case.grid import Transmitter, voltage_level
from engine.case.installation import Emission
from engine.case.loads import Lighting, Load, MeasuredImpedance, PhaseLoad, RectifierLoad, VaryingLoad
from engine.case.machines import ActiveFilter, Generator, Inverter, Motor
from engine.case.places import Place, walk
from engine.ripple.doubts.doubt import THOUSAND, Holder, UnusualValue, outside, too_large, too_small
from engine.ripple.doubts.equipment import LEAST_KVA, LOWEST_FREQUENCY_HZ, doubts_on, holder_of
from engine.ripple.doubts.voltages import equal_voltages
from engine.ripple.site import Site
from engine.ripple.traits import kvar_of, measured_kva, power_kva, rated_kva

_MOST_LV_KVA = 2000  # of a connection to a public low-voltage network
_MOST_LV_TRANSFORMER_KVA = 5000
_USUAL_LEVEL_PCT = 2  # of the signal
_MOST_LEVEL_PCT = 9
# The least, the usual and the greatest short-circuit power.
_SHORT_CIRCUIT_MVA = {"LV": (0.2, 5, 100), "MV": (10, 150, 1500), "HV": (200, 3000, 50_000)}


def installers_doubts(site: Site) -> list[UnusualValue]:
    """The unusual values in the installation, which the installer has entered. Each field has at most one."""
    installation = Holder(site.installation, ("installation",))
    doubts = list(_contracted_power(site, installation))
    doubts += _of_elements(site, site.top, site.installation.contracted_kva)
    doubts += _of_emissions(site.installation.emissions or (), ("installation", "emissions"))
    return list({doubt.path: doubt for doubt in doubts}.values())  # two ranges may doubt one value


def operators_doubts(site: Site) -> list[UnusualValue]:
    """The unusual values in the grid data, which the operator has entered."""
    grid = site.case.grid
    holder = Holder(grid, ("grid",))
    least_mva, usual_mva, most_mva = _SHORT_CIRCUIT_MVA[grid.level]
    doubts = [
        *outside(holder, "operate_level_pct", least=0.3, usual=1),
        *_measured_level(holder, grid.transmitter),
        *outside(holder, "short_circuit_mva", least=least_mva, most=most_mva, usual=usual_mva),
        *too_small(holder, "area_generation_kva", least=1 if grid.level == "LV" else 5),
        *too_small(holder, "shared_mv_load_kw", least=50),
    ]
    if grid.transmitter:
        doubts += _of_transmitter(grid.transmitter)
    for index, state in enumerate(grid.abnormal_feeds):
        doubts += _measured_level(Holder(state, ("grid", "abnormal_feeds", index)), grid.transmitter)
    doubts += _of_emissions(grid.area_emissions, ("grid", "area_emissions"))
    for feed in (site.feed or (), *site.abnormal_feeds):
        doubts += _of_feed(feed)
        # Without the transmitter's voltage, a feed may begin with a transformer whose primary is not stated.
        if grid.transmitter and grid.transmitter.nominal_kv:
            doubts += [doubt for place in walk(feed) for doubt in equal_voltages(place)]
    return doubts


def _measured_level(holder: Holder, transmitter: Transmitter | None) -> Iterator[UnusualValue]:
    """A doubt on a measured level above twice the transmitted one, or above what any transmitter sends."""
    sent_pct = transmitter.level_pct if transmitter else None
    if not sent_pct:
        return outside(holder, "measured_level_pct", most=_MOST_LEVEL_PCT, usual=_USUAL_LEVEL_PCT)
    most_pct = min(2 * sent_pct, _MOST_LEVEL_PCT)
    return outside(holder, "measured_level_pct", most=most_pct, usual=min(sent_pct, 2 * _USUAL_LEVEL_PCT))


def _of_transmitter(transmitter: Transmitter) -> Iterator[UnusualValue]:
    holder = Holder(transmitter, ("grid", "transmitter"))
    yield from outside(holder, "level_pct", least=0.5, most=_MOST_LEVEL_PCT, usual=_USUAL_LEVEL_PCT)
    yield from too_small(holder, "current_a", least=(transmitter.max_current_a or 0) / 200)


def _of_feed(feed: Sequence[Place]) -> Iterator[UnusualValue]:
    for place in walk(feed):
        yield from doubts_on(place)
        if isinstance(place.element, Transformer) and voltage_level(place.kv_below) == "LV":
            yield from too_large(holder_of(place), "rated_kva", _MOST_LV_TRANSFORMER_KVA, usual_most=1600)


def _of_emissions(emissions: Sequence[Emission], path: Path) -> Iterator[UnusualValue]:
    """A doubt on each frequency so low that it is probably the order of a harmonic."""
    for index, emission in enumerate(emissions):
        holder = Holder(emission, (*path, index))
        usual_hz = 50 * emission.frequency_hz
        yield from outside(holder, "frequency_hz", least=LOWEST_FREQUENCY_HZ, usual=usual_hz)


def _contracted_power(site: Site, installation: Holder) -> Iterator[UnusualValue]:
    """The doubts on the contracted power.

    The limits grow with it, so a zero too many turns a failing plant into one that holds.
    """
    outermost = first_level(site.top)
    transformers = [place for place in outermost if isinstance(place.element, Transformer)]
    transformers_kva = _carried_kva(transformers)
    others_kva = power_kva([place for place in outermost if place not in transformers])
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
    """The power that these transformers can carry together.

    One that feeds only further transformers carries no more than they do. One with next to nothing behind it
    does not count, unless that is true of all.
    """

    def carried_kva(place: Place) -> float:
        below = first_level(place.below)
        if below and all(isinstance(each.element, Transformer) for each in below):
            return min(rated_kva(place), _carried_kva(below))
        return rated_kva(place)

    def is_used(place: Place) -> bool:
        behind_kva = power_kva(place.below) + kvar_of(walk(place.below))
        return behind_kva >= rated_kva(place) / 100

    used = [place for place in transformers if is_used(place)]
    return sum(map(carried_kva, used or transformers))


def first_level(places: Sequence[Place]) -> list[Place]:
    """The first transformers on the way down, and the equipment that no transformer feeds."""
    found = []
    for place in places:
        if isinstance(place.element, SeriesElement) and not isinstance(place.element, Transformer):
            found += first_level(place.below)
        else:
            found.append(place)
    return found


def _of_elements(site: Site, places: Sequence[Place], supply_kva: float) -> Iterator[UnusualValue]:
    """The doubts on these elements and all behind them.

    `supply_kva` is the rating of the nearest transformer above, or else the contracted power.
    """
    # Where all loads are that small, they count as not given, and so decide nothing.
    least_load_kva = supply_kva / THOUSAND if site.has_loads else 0
    for place in places:
        yield from _size(site, place, supply_kva, least_load_kva)
        yield from doubts_on(place, supply_kva)
        yield from equal_voltages(place)
        supply_below_kva = rated_kva(place) if isinstance(place.element, Transformer) else supply_kva
        yield from _of_elements(site, place.below, supply_below_kva)


def _size(site: Site, place: Place, supply_kva: float, least_load_kva: float) -> Iterator[UnusualValue]:
    """The doubts on an element's power, against that of its supply."""
    holder = holder_of(place)
    element = place.element
    match element:
        case Transformer():
            yield from _transformer_size(site, place, element)
        case Load() | RectifierLoad() | PhaseLoad() | Lighting():
            yield from _load_size(holder, element, supply_kva)
            yield from too_small(holder, "power_kw", least_load_kva)
        case Motor():
            yield from _machine_size(place, supply_kva, least_load_kva)
        case Generator():
            yield from _machine_size(place, supply_kva, supply_kva / THOUSAND)
        case Inverter():
            yield from too_small(holder, "rated_kva", supply_kva / THOUSAND)
        case CapacitorBank():
            yield from _huge_steps(holder, element, most_kvar=10 * supply_kva)
        case MeasuredImpedance():
            if measured_kva(place) < supply_kva / 100:
                yield _in_milliohms(holder, element)
        case Line() | BlockingCircuit() | ComponentBank() | ActiveFilter():
            pass  # `doubts_on` has all of their ranges
        case _:
            assert_never(element)


def _machine_size(place: Place, supply_kva: float, least_kva: float) -> Iterator[UnusualValue]:
    holder = holder_of(place)
    yield from too_large(holder, "rated_kva", 3 * supply_kva, 1.5 * supply_kva)
    yield from too_small(holder, "rated_kva", max(least_kva, LEAST_KVA[voltage_level(place.kv)]))


def _huge_steps(holder: Holder, bank: CapacitorBank, most_kvar: float) -> Iterator[UnusualValue]:
    """A doubt on steps so large that they were probably given in var."""
    largest = max(bank.steps_kvar)
    if largest > most_kvar:
        usual = [kvar / THOUSAND if kvar > most_kvar else kvar for kvar in bank.steps_kvar]
        yield UnusualValue(holder, "steps_kvar", largest, largest / THOUSAND, {"steps_kvar": usual})


def _in_milliohms(holder: Holder, table: MeasuredImpedance) -> UnusualValue:
    """The doubt that a table was given in milliohms."""
    r_ohm = [value / THOUSAND for value in table.r_ohm]
    x_ohm = [value / THOUSAND for value in table.x_ohm]
    return UnusualValue(holder, "r_ohm", table.r_ohm[0], r_ohm[0], {"r_ohm": r_ohm, "x_ohm": x_ohm})


def _transformer_size(site: Site, place: Place, transformer: Transformer) -> Iterator[UnusualValue]:
    holder = holder_of(place)
    behind_kva = power_kva(place.below) / transformer.count
    needed_kva = max(behind_kva, site.installation.contracted_kva)
    yield from too_large(holder, "rated_kva", 6 * needed_kva, 3 * needed_kva)
    yield from too_small(holder, "rated_kva", behind_kva / 100)


def _load_size(holder: Holder, load: VaryingLoad | Lighting, supply_kva: float) -> Iterator[UnusualValue]:
    """A doubt on a full load far above its supply, or else on a lowest load that is nearly the full one."""
    too_high = list(too_large(holder, "power_kw", 3 * supply_kva, 1.5 * supply_kva))
    if not isinstance(load, VaryingLoad):
        yield from too_high
    elif too_high:
        # The lowest load must go too, since it may be above the corrected full load.
        (doubt,) = too_high
        yield replace(doubt, changes={**doubt.changes, "min_power_kw": None})
    else:
        # A load that never falls would damp every resonance at all times.
        yield from outside(holder, "min_power_kw", most=0.9 * load.power_kw, usual=load.power_kw / 4)
