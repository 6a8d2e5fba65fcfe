"""Proposals that add blocking circuits: as low in the tree as works, and then as small."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from engine.case.elements import BlockingCircuit, SeriesElement, Transformer
from engine.case.faults import Path
from engine.case.loads import Load, RectifierLoad
from engine.case.machines import Converter, Motor
from engine.case.places import Place, walk
from engine.ripple.blocking import Rating, through_kva
from engine.ripple.remedies.changes import Change, Proposal
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import Phrase, phrase, rounded

# Shares of the greatest permitted 50 Hz drop.
_SIZES = (0.05, 0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 1)
_INDUCTANCE_MH = (0.0001, 100_000)
# A larger capacitor cannot be bought, so the reactor is built as a transformer (TOR D3 V2.1, 5, figure 5-1).
_MOST_DIRECT_UF = 10_000
_COUPLED_UF = 2000  # what the ratio is chosen for
_RATIOS = (3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 40, 50)


@dataclass(frozen=True)
class _Position:
    path: Path
    behind: Sequence[Place]
    where: Phrase


def blocking_circuits(subject: SiteAtFrequency, failing_hz: list[float]) -> Iterator[Proposal]:
    """One circuit for each frequency that fails, or failing that for each frequency."""
    all_hz, most_drop = subject.site.grid.ripple_hz, subject.limit("blocking_drop_pct")
    for positions in _placements(subject):
        for frequencies in [failing_hz] if len(failing_hz) == len(all_hz) else [failing_hz, all_hz]:
            for size in _SIZES:
                drop_pct = size * most_drop / len(frequencies)
                changes = [_blocked(subject, each, frequencies, drop_pct) for each in positions]
                if None not in changes:
                    yield list(filter(None, changes))


def _placements(subject: SiteAtFrequency) -> Iterator[list[_Position]]:
    site = subject.site
    single = [
        _Position(place.path, [place], phrase("before {element}", element=place.designator))
        for place in site.places
        if not isinstance(element := place.element, SeriesElement | Load | RectifierLoad)
        if not isinstance(element, Converter) or element.filter_kvar
    ]
    without_motors = [each for each in single if not isinstance(each.behind[0].element, Motor)]
    yield without_motors
    if len(single) > len(without_motors):
        yield single
    yield [
        _Position(
            (*place.path, "equipment"), place.below, phrase("right below {element}", element=place.designator)
        )
        for place, _ in site.placed(Transformer)
        if place.below and not any(isinstance(each.element, Transformer) for each in walk(place.below))
    ]
    yield [_Position(("installation", "equipment"), site.top, phrase("before the whole installation"))]


def _blocked(
    subject: SiteAtFrequency, position: _Position, frequencies: list[float], drop_pct: float
) -> Change | None:
    """None if so small a reactor needs a capacitor that cannot be built."""
    kv, kva = position.behind[0].kv, through_kva(position.behind, subject)
    ratings = [_sized(frequency_hz, kv, kva, drop_pct) for frequency_hz in frequencies]
    if any(rating.capacitance_uf > _COUPLED_UF * _RATIOS[-1] ** 2 for rating in ratings):
        return None

    def replace(old: Any) -> Any:
        equipment = old if isinstance(old, list) else [old]
        for rating in ratings:
            equipment = [rating.circuit.to_document() | {"equipment": equipment}]
        return equipment if isinstance(old, list) else equipment[0]

    summary = phrase("Add a blocking circuit {where}.", where=position.where)
    return Change(position.path, replace, summary, [_build(rating, position.where) for rating in ratings])


def _build(rating: Rating, where: Phrase) -> Phrase:
    """What to order."""
    circuit = rating.circuit
    duty: dict[str, Any] = {
        "frequency": circuit.tuned_hz,
        "where": where,
        "quality": circuit.quality_factor,
        "current": rounded(rating.current_a),
        "kv": rating.kv,
        "drop": rounded(rating.drop_pct),
    }
    if rating.capacitance_uf <= _MOST_DIRECT_UF:
        return phrase(
            "{frequency} Hz, {where}: {inductance} mH and {capacitance} µF per phase, quality factor "
            "{quality}, for {current} A at {kv} kV, with a drop of {drop} % at 50 Hz.",
            inductance=circuit.inductance_mh,
            capacitance=rounded(rating.capacitance_uf, digits=4),
            **duty,
        )
    # A transformer changes an impedance by the square of its ratio.
    ratio = next(each for each in _RATIOS if rating.capacitance_uf <= _COUPLED_UF * each**2)
    return phrase(
        "{frequency} Hz, {where}: in each phase a coupling transformer of 1 : {ratio}, with {inductance} mH "
        "and {capacitance} µF behind it, quality factor {quality}, for {current} A at {kv} kV; in the line "
        "it acts as {line_inductance} mH, with a drop of {drop} % at 50 Hz.",
        ratio=ratio,
        inductance=rounded(circuit.inductance_mh * ratio**2, digits=4),
        capacitance=rounded(rating.capacitance_uf / ratio**2, digits=4),
        line_inductance=circuit.inductance_mh,
        **duty,
    )


def _sized(frequency_hz: float, kv: float, kva: float, drop_pct: float) -> Rating:
    def rating(inductance_mh: float) -> Rating:
        circuit = BlockingCircuit(
            type="blocking_circuit", tuned_hz=frequency_hz, inductance_mh=inductance_mh, quality_factor=50
        )
        return Rating(circuit, kv, kva)

    # The drop grows in proportion to L. Two digits, rounded down, stay within it.
    inductance = drop_pct / rating(1).drop_pct
    unit = 10 ** (math.floor(math.log10(inductance)) - 1)
    inductance = rounded(math.floor(inductance / unit) * unit, digits=2)
    return rating(min(max(inductance, _INDUCTANCE_MH[0]), _INDUCTANCE_MH[1]))
