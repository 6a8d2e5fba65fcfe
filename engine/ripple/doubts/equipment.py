"""The usual ranges of an element's own values. They are ours, and take in nearly all real equipment."""

import math
from collections.abc import Iterator
from typing import assert_never

from engine.case.banks import CapacitorBank, ComponentBank
from engine.case.elements import BlockingCircuit, Line, Transformer
from engine.case.grid import voltage_level
from engine.case.loads import Lighting, Load, MeasuredImpedance, PhaseLoad, RectifierLoad
from engine.case.machines import ActiveFilter, Generator, Inverter, Machine, Motor
from engine.case.places import Place
from engine.circuit.elements import resonance_hz
from engine.circuit.safe_side import MOST_FILTER_SHARE
from engine.ripple.doubts.doubt import THOUSAND, Holder, UnusualValue, outside, too_small
from engine.wording import phrase, rounded

LOWEST_FREQUENCY_HZ = 40  # below it, a harmonic's order was probably given
_MOST_TUNED_HZ = 700
_LEAST_DETUNING_PCT = 2
_USUAL_DETUNING_PCT = 7
_MOST_DETUNING_PCT = 20
_LEAST_STEP_KVAR = {"LV": 0.5, "MV": 10, "HV": 100}
LEAST_KVA = {"LV": 0, "MV": 10, "HV": 200}  # of a transformer, a machine or a connection at that voltage
_USUAL_SUBTRANSIENT_PCT = 20
_ROUNDING_OF_A_DATA_SHEET = 1.03
_MOST_LINE_KM = {"LV": 2, "MV": 50, "HV": 400}
_NO_REACTOR = phrase("no reactor")


def holder_of(place: Place) -> Holder:
    """The element at this place, as the holder of its fields."""
    return Holder(place.element, place.path, place.wording)


def doubts_on(place: Place, supply_kva: float = math.inf) -> Iterator[UnusualValue]:
    """The unusual values among an element's own fields.

    `supply_kva` is the power of what supplies that place, where it is known.
    """
    holder = holder_of(place)
    match element := place.element:
        case Transformer():
            yield from _loss_ratio(holder)
            yield from too_small(holder, "rated_kva", LEAST_KVA[voltage_level(place.kv)])
            if voltage_level(element.secondary_kv) == "LV":
                yield from outside(holder, "uk_pct", least=3, most=12, usual=6)
            else:
                yield from outside(holder, "uk_pct", least=4, most=20, usual=10)
        case Line():
            yield from _line(holder, element, place.kv)
        case BlockingCircuit():
            yield from _quality_factor(holder)
        case CapacitorBank():
            yield from _quality_factor(holder)
            yield from _tiny_steps(holder, "steps_kvar", element, place.kv, supply_kva)
            yield from _tuning(holder, element)
            yield from _detuning(holder, "detuning_pct")
            yield from outside(holder, "second_detuning_pct", most=_MOST_DETUNING_PCT, usual=14)
        case ComponentBank():
            yield from _quality_factor(holder)
            yield from _tiny_steps(holder, "steps_uf", element, place.kv, supply_kva)
            yield from _reactors(holder, element, place.kv)
        case Motor() | Generator():
            yield from _machine(holder, element)
        case PhaseLoad():
            yield from _quality_factor(holder)
            yield from _detuning(holder, "detuning_pct")
        case Load():
            yield from outside(holder, "cos_phi", least=0.4, usual=0.85)
            yield from _filter(holder, element.filter_kvar, element.power_kw)
        case RectifierLoad():
            yield from outside(holder, "cos_phi", least=0.4, usual=0.85)
        case Inverter():
            yield from _filter(holder, element.filter_kvar, element.rated_kva)
        case ActiveFilter():
            yield from _filter(holder, element.filter_kvar, element.rated_kva)
            yield from _orders(holder, element)
        case Lighting() | MeasuredImpedance():
            pass  # only their size can be doubted, which needs the whole site
        case _:
            assert_never(element)


def _default(holder: Holder, field: str) -> float:
    return float(type(holder.model).model_fields[field].default)


def _loss_ratio(holder: Holder) -> Iterator[UnusualValue]:
    return outside(holder, "r_over_x", most=0.5, usual=_default(holder, "r_over_x"))


def _quality_factor(holder: Holder) -> Iterator[UnusualValue]:
    return outside(holder, "quality_factor", least=5, most=300, usual=_default(holder, "quality_factor"))


def _line(holder: Holder, line: Line, kv: float) -> Iterator[UnusualValue]:
    level = voltage_level(kv)
    yield from outside(holder, "length_km", most=_MOST_LINE_KM[level], usual=line.length_km / THOUSAND)
    yield from outside(holder, "r_ohm_per_km", most=13 if level == "LV" else 3, usual=0.2)
    yield from outside(holder, "x_ohm_per_km", least=0.02, most=1, usual=0.1)
    # A feed is often typed without its capacitance, as in the examples of PNE 33 3430-6:2011, 3.2.
    needs_capacitance = level != "LV" and holder.path[0] == "installation"
    yield from outside(holder, "c_nf_per_km", least=5 if needs_capacitance else 0, most=1500, usual=300)


def _machine(holder: Holder, machine: Machine) -> Iterator[UnusualValue]:
    yield from _loss_ratio(holder)
    # A heat pump is also tried as a compressor on the grid, whatever reactance it is given.
    if not getattr(machine, "appliance", None):
        yield from _reactance(holder, machine)
    if machine.reactance_factor and not 0.5 <= machine.reactance_factor <= 1:
        usual = phrase("the rulebook's")
        yield UnusualValue(
            holder, "reactance_factor", machine.reactance_factor, usual, {"reactance_factor": None}
        )


def _reactance(holder: Holder, machine: Machine) -> Iterator[UnusualValue]:
    """A doubt on a reactance that is unusual, or too high to let the stated starting current flow.

    A starting current below what the reactance gives is no contradiction, since a starter may limit it.
    """
    unusual = list(outside(holder, "subtransient_pct", least=8, most=40, usual=_USUAL_SUBTRANSIENT_PCT))
    most_pct = 100 / machine.start_ratio if machine.start_ratio else math.inf
    is_contradicted = machine.subtransient_pct > most_pct * _ROUNDING_OF_A_DATA_SHEET
    usual_is_stricter = bool(unusual) and most_pct > _USUAL_SUBTRANSIENT_PCT
    if usual_is_stricter or not is_contradicted:
        yield from unusual
        return
    usual = phrase("{value} %, by its starting current", value=rounded(most_pct))
    changes = {"subtransient_pct": most_pct}
    yield UnusualValue(holder, "subtransient_pct", machine.subtransient_pct, usual, changes)


def _filter(holder: Holder, filter_kvar: float, rated_kva: float) -> Iterator[UnusualValue]:
    """A doubt on filter capacitors so large that they are a bank, to which the rules on banks apply."""
    if filter_kvar > MOST_FILTER_SHARE * rated_kva and filter_kvar >= 1:
        bank = {"type": "capacitor_bank", "steps_kvar": [filter_kvar]}
        usual = phrase("a capacitor bank of its own")
        yield UnusualValue(holder, "filter_kvar", filter_kvar, usual, {"filter_kvar": 0}, [bank])


def _orders(holder: Holder, active_filter: ActiveFilter) -> Iterator[UnusualValue]:
    """A doubt on frequencies so low that they are probably the orders of harmonics."""
    given = active_filter.injected_hz or []
    if given and min(given) < LOWEST_FREQUENCY_HZ:
        usual = [50 * hz if hz < LOWEST_FREQUENCY_HZ else hz for hz in given]
        yield UnusualValue(holder, "injected_hz", min(given), min(given) * 50, {"injected_hz": usual})


def _tiny_steps(
    holder: Holder, field: str, bank: CapacitorBank | ComponentBank, kv: float, supply_kva: float
) -> Iterator[UnusualValue]:
    """A doubt on steps so small that they were probably given in the next larger unit."""
    if isinstance(bank, ComponentBank) and any(bank.reactors_mh or ()):
        return  # a slip of unit would give a detuning that is refused
    sizes = getattr(bank, field)
    least_kvar = min(_LEAST_STEP_KVAR[voltage_level(kv)], supply_kva / THOUSAND)
    are_tiny = [sum(section.kvar for section in step) < least_kvar for step in bank.steps(kv)]
    if any(are_tiny):
        usual = [size * (THOUSAND if is_tiny else 1) for size, is_tiny in zip(sizes, are_tiny, strict=True)]
        first = are_tiny.index(True)
        yield UnusualValue(holder, field, sizes[first], usual[first], {field: usual})


def _usual_detuning(detuning_pct: float) -> float:
    """The detuning itself if it is usual, 0 if it is too small, and the usual one if it is too large."""
    if detuning_pct < _LEAST_DETUNING_PCT:
        return 0
    return _USUAL_DETUNING_PCT if detuning_pct > _MOST_DETUNING_PCT else detuning_pct


def _detuning(holder: Holder, field: str) -> Iterator[UnusualValue]:
    """A doubt on the first unusual detuning of a field that holds one, or one for each step."""
    given = getattr(holder.model, field)
    detunings = given if isinstance(given, list) else [given]
    usual = [_usual_detuning(each) for each in detunings]
    for value, usual_value in zip(detunings, usual, strict=True):
        if value != usual_value:
            changes = {field: usual if isinstance(given, list) else usual_value}
            yield UnusualValue(holder, field, value, usual_value or _NO_REACTOR, changes)
            return


def _reactors(holder: Holder, bank: ComponentBank, kv: float) -> Iterator[UnusualValue]:
    """A doubt on the first reactor that gives an unusual detuning, which is in proportion to it."""
    given = bank.reactors_mh or []
    detunings = [section.detuning_pct for section in bank.sections(kv)]
    usual = [mh * _usual_detuning(p) / p if mh else 0 for mh, p in zip(given, detunings, strict=False)]
    for value, usual_value in zip(given, usual, strict=True):
        if not math.isclose(value, usual_value):
            yield UnusualValue(
                holder, "reactors_mh", value, usual_value or _NO_REACTOR, {"reactors_mh": usual}
            )
            return


def _tuning(holder: Holder, bank: CapacitorBank) -> Iterator[UnusualValue]:
    """A doubt on filter steps that are tuned so high that they are plain capacitors, or unusually low."""
    if bank.tuned_hz is None:
        return
    least_hz = resonance_hz(_MOST_DETUNING_PCT)
    usual_hz = resonance_hz(_USUAL_DETUNING_PCT)
    steps = list(zip(bank.steps_kvar, bank.tuned_hz, strict=True))
    plain_kvar = [kvar for kvar, hz in steps if hz > _MOST_TUNED_HZ]
    tuned = [(kvar, usual_hz if hz < least_hz else hz) for kvar, hz in steps if hz <= _MOST_TUNED_HZ]
    changes = {"steps_kvar": [kvar for kvar, _hz in tuned], "tuned_hz": [hz for _kvar, hz in tuned]}
    if not tuned:
        yield UnusualValue(holder, "tuned_hz", max(bank.tuned_hz), _NO_REACTOR, {"tuned_hz": None})
    elif plain_kvar:
        # One bank cannot hold filters and plain steps, so the plain ones become a bank of their own.
        plain_bank = bank.to_document() | {"steps_kvar": plain_kvar, "tuned_hz": None}
        yield UnusualValue(holder, "tuned_hz", max(bank.tuned_hz), _NO_REACTOR, changes, [plain_bank])
    elif min(bank.tuned_hz) < least_hz:
        yield UnusualValue(holder, "tuned_hz", min(bank.tuned_hz), usual_hz, changes)
