"""The short circuit on a source that induces most in the target (SfB TE 1 (2024), 2.2.1.2 and 2.2.2.2)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.arrays import Complexes, Floats
from engine.case.interference.case import Method
from engine.case.interference.currents import ShortCircuit
from engine.interference.cells import CouplingAlongSource, CouplingCells
from engine.interference.exposure import Exposure, KmRange
from engine.interference.infeeds import ENDLESS_KM, FedFrom, Flow, Infeeds
from engine.interference.reduction import Regime, Screening

# Ways of feeding whose voltages agree to so many decimals are equal, and the first of them is reported.
_EQUAL_DECIMALS = 6


@dataclass(frozen=True)
class WorstPlace:
    """Where the worst short circuit lies, and the voltages of all that were tried."""

    at_km: float
    fed_from: FedFrom
    positions_km: Floats
    profiles: dict[FedFrom, Floats]  # the volts at those positions, for each way of feeding


@dataclass(frozen=True)
class WorstShortCircuit:
    """The short circuit that induces most. Its voltage is without the expectation factor."""

    volts: float
    current_ka: float  # if both ends feed it, the greater of their currents
    flows: list[Flow]
    place: WorstPlace | None  # None for one current along the whole source
    part_km: KmRange | None  # the part of the target along which `volts` is taken, or None for all of it


def worst_short_circuit(
    exposure: Exposure,
    short_circuit: ShortCircuit,
    method: Method,
    screening: Screening,
    part_km: KmRange | None = None,
) -> WorstShortCircuit:
    """Returns the short circuit that induces most along the whole target, or along that part of it.

    With diagrams, every place is tried with every way of feeding. A single current flows along the whole
    source.
    """

    def coupling(regime: Regime) -> CouplingAlongSource:
        return exposure.coupling_along(method, regime, screening, part_km)

    if not short_circuit.diagrams:
        volts = short_circuit.greatest_ka * abs(coupling("far").v_per_ka[-1])
        return along_the_whole_source(short_circuit, volts, part_km)

    infeeds = Infeeds.of(exposure.source, short_circuit)
    positions_km = infeeds.positions_km(exposure.grid_km)
    profiles = {way: np.abs(volts) for way, volts in infeeds.volts(positions_km, coupling).items()}
    return worst_of_profiles(infeeds, positions_km, profiles, part_km)


def along_the_whole_source(
    short_circuit: ShortCircuit, volts: float, part_km: KmRange | None = None
) -> WorstShortCircuit:
    """Returns the short circuit of a single current, which gives these volts and has no place."""
    current_ka = short_circuit.greatest_ka
    flows = [Flow(-ENDLESS_KM, ENDLESS_KM, current_ka)]
    return WorstShortCircuit(volts, current_ka, flows, place=None, part_km=part_km)


def worst_of_profiles(
    infeeds: Infeeds, positions_km: Floats, profiles: dict[FedFrom, Floats], part_km: KmRange | None = None
) -> WorstShortCircuit:
    """Returns the short circuit with the most volts, given those at each position for each way of feeding."""
    fed_from = max(profiles, key=lambda way: round(profiles[way].max(), _EQUAL_DECIMALS))
    at_km = float(positions_km[profiles[fed_from].argmax()])
    return WorstShortCircuit(
        volts=float(profiles[fed_from].max()),
        current_ka=infeeds.current_ka(at_km, fed_from),
        flows=infeeds.flows(at_km, fed_from),
        place=WorstPlace(at_km, fed_from, positions_km, profiles),
        part_km=part_km,
    )


def short_circuit_cells(
    exposure: Exposure, flows: Sequence[Flow], method: Method, screening: Screening
) -> CouplingCells:
    """Returns the exposure's cells, each with the volts that these currents induce in it."""
    far = exposure.cells(method, "far", screening)
    near = exposure.cells(method, "near", screening) if any(flow.is_near for flow in flows) else far
    volts = [_volts_of(flows, *blocks) for blocks in zip(far.blocks(), near.blocks(), strict=True)]
    return replace(far, v_per_ka=np.concatenate(volts)) if volts else far


def _volts_of(flows: Sequence[Flow], far: CouplingCells, near: CouplingCells) -> Complexes:
    low_km, high_km = far.source_span_km
    volts = np.zeros(len(low_km), dtype=np.complex128)
    for flow in flows:
        # A current may begin or end inside a cell.
        enters_km = np.clip(low_km, flow.start_km, flow.end_km)
        leaves_km = np.clip(high_km, flow.start_km, flow.end_km)
        mean_ka = flow.current_ka * (leaves_km - enters_km) / (high_km - low_km)
        cells = near if flow.is_near else far
        volts += mean_ka * cells.v_per_ka
    return volts
