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
from engine.ripple.study import Study
from engine.wording import Phrase, phrase, rounded

# Shares of the greatest permitted 50 Hz drop.
_SIZES = (0.05, 0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 1)
_INDUCTANCE_MH = (0.0001, 100_000)


@dataclass(frozen=True)
class _Position:
    path: Path
    behind: Sequence[Place]
    where: Phrase


def blocking_circuits(study: Study, failing_hz: list[float]) -> Iterator[Proposal]:
    """One circuit for each frequency that fails, or failing that for each frequency."""
    all_hz, most_drop = study.site.grid.ripple_hz, study.limit("blocking_drop_pct")
    for positions in _placements(study):
        for frequencies in [failing_hz] if len(failing_hz) == len(all_hz) else [failing_hz, all_hz]:
            for size in _SIZES:
                yield [
                    _blocked(study, each, frequencies, size * most_drop / len(frequencies))
                    for each in positions
                ]


def _placements(study: Study) -> Iterator[list[_Position]]:
    site = study.site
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


def _blocked(study: Study, position: _Position, frequencies: list[float], drop_pct: float) -> Change:
    kv, kva = position.behind[0].kv, through_kva(position.behind, study)
    ratings = [_sized(frequency_hz, kv, kva, drop_pct) for frequency_hz in frequencies]

    def replace(old: Any, mistuning: float) -> Any:
        equipment = old if isinstance(old, list) else [old]
        for rating in ratings:
            circuit = rating.circuit.to_document()
            equipment = [circuit | {"tuned_hz": circuit["tuned_hz"] * mistuning, "equipment": equipment}]
        return equipment if isinstance(old, list) else equipment[0]

    details = [
        phrase(
            "{frequency} Hz, {where}: {inductance} mH and {capacitance} µF per phase, quality factor "
            "{quality}, "
            "for {current} A at {kv} kV, with a drop of {drop} % at 50 Hz.",
            frequency=rating.circuit.tuned_hz,
            where=position.where,
            inductance=rating.circuit.inductance_mh,
            capacitance=rounded(rating.capacitance_uf, digits=4),
            quality=rating.circuit.quality_factor,
            current=rounded(rating.current_a),
            kv=kv,
            drop=rounded(rating.drop_pct),
        )
        for rating in ratings
    ]
    summary = phrase("Add a blocking circuit {where}.", where=position.where)
    return Change(position.path, replace, summary, details, can_be_mistuned=True)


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
