"""The sentences for what `engine.circuit.safe_side` assumes of appliances and single-phase units."""

from collections.abc import Iterator

from engine.case.loads import Load
from engine.case.machines import Inverter, Motor
from engine.case.places import Place
from engine.circuit.safe_side import SINGLE_PHASE_WEIGHT, compressor_of
from engine.wording import Phrase, phrase, rounded


def safe_side_assumptions(place: Place) -> Iterator[Phrase]:
    """A sentence for each thing that is assumed of the element because nobody is asked for it."""
    element = place.element
    is_open_circuit = isinstance(element, Inverter) and not element.filter_kvar
    if place.is_single_phase and not is_open_circuit:
        yield phrase(
            "A single-phase unit is taken as anything from nothing to {weight} times a three-phase one, and "
            "all of them on one phase (this model is ours).",
            weight=SINGLE_PHASE_WEIGHT,
        )
    if not isinstance(element, Load | Motor) or not element.appliance:
        return
    if element.appliance == "heat_pump":
        yield phrase(
            "It may run behind an inverter or directly on the grid, with {ratio} times its rated current at "
            "the start. The worse counts (this model is ours).",
            ratio=rounded(100 / compressor_of(element).subtransient_pct),
        )
    else:
        yield phrase("It is taken as anything from an open circuit to its full load (this model is ours).")
    yield phrase("It is taken to emit nothing near the signal, beyond what is declared.")
