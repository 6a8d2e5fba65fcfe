"""Proposals that add blocking circuits: as low in the tree as works, and then as small."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, assert_never

from engine.case.banks import CapacitorBank, ComponentBank
from engine.case.elements import BlockingCircuit, Element, Line, Transformer
from engine.case.faults import Path
from engine.case.loads import Lighting, Load, MeasuredImpedance, PhaseLoad, RectifierLoad
from engine.case.machines import ActiveFilter, Generator, Inverter, Motor
from engine.case.places import Place, walk
from engine.case.structure import MAX_ELEMENTS
from engine.ripple.blocking import Rating, through_kva
from engine.ripple.remedies.changes import Change, Proposal
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.ripple.traits import ElementRole, role_of
from engine.wording import Phrase, Value, joined, phrase, rounded

# Shares of the greatest permitted 50 Hz drop.
_SIZES = (0.05, 0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 1)
# What a case accepts.
_LEAST_INDUCTANCE_MH = 0.0001
_MOST_INDUCTANCE_MH = 100_000
_QUALITY_FACTOR = 50
# A larger capacitor cannot be bought, so the reactor is built as a transformer (TOR D3 V2.1, 5, figure 5-1).
_MOST_DIRECT_UF = 10_000
_COUPLED_UF = 2000  # what the ratio is chosen for
_RATIOS = (3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 40, 50)


@dataclass(frozen=True)
class _Spot:
    """Where a blocking circuit can go."""

    path: Path  # of the element, or the list of equipment, that moves behind it
    behind: Sequence[Place]
    where: Phrase


def blocking_circuits(subject: SiteAtFrequency, failing_hz: list[float]) -> Iterator[Proposal]:
    """Proposals for each placement, with circuits for the failing frequencies and then for all of them.

    The circuits for several frequencies stand in series, so they share the permitted 50 Hz drop.
    """
    all_hz = subject.site.grid.ripple_hz
    most_drop_pct = subject.limit("blocking_drop_pct")
    choices_hz = [failing_hz] if len(failing_hz) == len(all_hz) else [failing_hz, all_hz]
    for spots in _placements(subject):
        for frequencies in choices_hz:
            if len(subject.site.places) + len(spots) * len(frequencies) > MAX_ELEMENTS:
                continue  # no case could hold so many, so they are not worth sizing
            for size in _SIZES:
                drop_pct = size * most_drop_pct / len(frequencies)
                changes = [_blocked(subject, spot, frequencies, drop_pct) for spot in spots]
                if None not in changes:
                    yield list(filter(None, changes))


def _placements(subject: SiteAtFrequency) -> Iterator[list[_Spot]]:
    """Sets of spots, from the lowest in the tree upward.

    They are before single elements without the motors, the same with the motors, right below the lowest
    transformers, and before the whole installation.
    """
    site = subject.site
    single = [place for place in site.places if _is_worth_blocking_alone(place.element)]
    without_motors = [place for place in single if role_of(place) is not ElementRole.MOTOR]
    yield [_before(place) for place in without_motors]
    if len(single) > len(without_motors):
        yield [_before(place) for place in single]
    transformers = [place for place, _transformer in site.placed(Transformer)]
    yield [_right_below(place) for place in transformers if place.below and not _feeds_a_transformer(place)]
    yield [_Spot(("installation", "equipment"), site.top, phrase("before the whole installation"))]


def _is_worth_blocking_alone(element: Element) -> bool:
    """Whether the element may draw so much signal current that a circuit of its own could help."""
    match element:
        case CapacitorBank() | ComponentBank() | PhaseLoad() | Lighting() | MeasuredImpedance():
            return True
        case Motor() | Generator():
            return True
        case Inverter() | ActiveFilter():
            return element.filter_kvar > 0
        case Load():
            return element.filter_kvar > 0 or element.appliance == "heat_pump"
        case RectifierLoad() | Transformer() | Line() | BlockingCircuit():
            return False
        case _:
            assert_never(element)


def _feeds_a_transformer(place: Place) -> bool:
    return any(isinstance(each.element, Transformer) for each in walk(place.below))


def _before(place: Place) -> _Spot:
    return _Spot(place.path, [place], phrase("before {element}", element=place.wording))


def _right_below(place: Place) -> _Spot:
    where = phrase("right below {element}", element=place.designator)
    return _Spot((*place.path, "equipment"), place.below, where)


def _blocked(
    subject: SiteAtFrequency, spot: _Spot, frequencies: list[float], drop_pct: float
) -> Change | None:
    """The change that puts a circuit for each frequency at this spot, each with this 50 Hz drop.

    It is None if so small a reactor needs a capacitor that cannot be built.
    """
    kv = spot.behind[0].kv
    kva = through_kva(spot.behind, subject)
    ratings = [_sized(frequency_hz, kv, kva, drop_pct) for frequency_hz in frequencies]
    if any(rating.capacitance_uf > _COUPLED_UF * _RATIOS[-1] ** 2 for rating in ratings):
        return None

    def replace(old: Any) -> Any:
        equipment = old if isinstance(old, list) else [old]
        for rating in ratings:
            equipment = [rating.circuit.to_document() | {"equipment": equipment}]
        return equipment if isinstance(old, list) else equipment[0]

    summary = phrase("Add a blocking circuit {where}.", where=spot.where)
    details = [_detail(rating, spot.where) for rating in ratings]
    order = joined([_order(rating, spot.where) for rating in ratings], "; ")
    return Change(spot.path, replace, summary, details, order)


def _detail(rating: Rating, where: Phrase) -> Phrase:
    """A sentence with the circuit's parts, and with what it does at 50 Hz."""
    values = _values(rating, where)
    if "ratio" not in values:
        return phrase(
            "{frequency} Hz, {where}: {inductance} mH and {capacitance} µF per phase, quality factor "
            "{quality}, for {current} A at {kv} kV, with a drop of {drop} % at 50 Hz.",
            **values,
        )
    return phrase(
        "{frequency} Hz, {where}: in each phase a coupling transformer of 1 : {ratio}, with {inductance} mH "
        "and {capacitance} µF behind it, quality factor {quality}, for {current} A at {kv} kV; in the line "
        "it acts as {line_inductance} mH, with a drop of {drop} % at 50 Hz.",
        **values,
    )


def _order(rating: Rating, where: Phrase) -> Phrase:
    """The circuit as one would order it."""
    values = _values(rating, where)
    if "ratio" not in values:
        return phrase(
            "Blocking circuit for {frequency} Hz {where}: {inductance} mH and {capacitance} µF per phase, "
            "quality factor {quality}, for {current} A at {kv} kV",
            **values,
        )
    return phrase(
        "Blocking circuit for {frequency} Hz {where}: {inductance} mH and {capacitance} µF per phase behind "
        "a transformer of 1 : {ratio}, quality factor {quality}, for {current} A at {kv} kV",
        **values,
    )


def _values(rating: Rating, where: Phrase) -> dict[str, Value]:
    """The circuit's duty and its parts. Only one that needs a coupling transformer has a `ratio`."""
    circuit = rating.circuit
    duty: dict[str, Value] = {
        "frequency": circuit.tuned_hz,
        "where": where,
        "quality": circuit.quality_factor,
        "current": rounded(rating.current_a),
        "kv": rating.kv,
        "drop": rounded(rating.drop_pct),
    }
    if rating.capacitance_uf <= _MOST_DIRECT_UF:
        return duty | {
            "inductance": circuit.inductance_mh,
            "capacitance": rounded(rating.capacitance_uf, digits=4),
        }
    # A transformer changes an impedance by the square of its ratio.
    ratio = next(each for each in _RATIOS if rating.capacitance_uf <= _COUPLED_UF * each**2)
    return duty | {
        "ratio": ratio,
        "inductance": rounded(circuit.inductance_mh * ratio**2, digits=4),
        "capacitance": rounded(rating.capacitance_uf / ratio**2, digits=4),
        "line_inductance": circuit.inductance_mh,
    }


def _sized(frequency_hz: float, kv: float, kva: float, drop_pct: float) -> Rating:
    """The circuit for this frequency with the largest reactor that keeps to this 50 Hz drop."""

    def rating(inductance_mh: float) -> Rating:
        circuit = BlockingCircuit(
            type="blocking_circuit",
            tuned_hz=frequency_hz,
            inductance_mh=inductance_mh,
            quality_factor=_QUALITY_FACTOR,
        )
        return Rating(circuit, kv, kva)

    # The drop grows in proportion to L. Two digits, rounded down, stay within it.
    inductance = drop_pct / rating(1).drop_pct
    second_digit = 10 ** (math.floor(math.log10(inductance)) - 1)
    inductance = rounded(math.floor(inductance / second_digit) * second_digit, digits=2)
    return rating(min(max(inductance, _LEAST_INDUCTANCE_MH), _MOST_INDUCTANCE_MH))
