"""The curves, the plan and the table of sections that a report has for each source."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Literal, NamedTuple, assert_never

import numpy as np
import shapely

from engine.arrays import Complexes, Floats
from engine.case.interference.case import Method
from engine.interference import limits, scope
from engine.interference.cells import CouplingCells
from engine.interference.exposure import Exposure
from engine.interference.geometry import Polyline, crossings, xy_of
from engine.interference.induction import Induction
from engine.interference.pipe.curves import pipe_curves
from engine.interference.pipe_emf import EmfAlong, furthest_pair
from engine.interference.reduction import Screening
from engine.interference.short_circuits import WorstPlace, WorstShortCircuit, short_circuit_cells
from engine.interference.voltages import expectation, normal_cells
from engine.report.curves import Curves
from engine.report.interference import Along, FaultProfile, PipeCurves, Plan, SectionTable, SourceCurves

# These keep a report small, however long the routes are.
_MOST_PIECES = 400
_PROFILE_POINTS = 600
_MOST_CROSSINGS = 200
_MOST_OUTLINE_POINTS = 3000
_OUTLINE_WITHIN_M = 2


class _Judged(NamedTuple):
    """A source's short circuit as it is judged: by the EMF or, with a pipe's data, by the voltage to soil."""

    volts: float
    worst: WorstShortCircuit
    screening: Screening


def curves_of(
    induction: Induction, by_other_method: Induction | None, with_remedies: Mapping[str, Induction]
) -> Curves:
    """Returns the curves of each source and of a pipe. They show only totals of the other method."""
    pipe = None
    if induction.on_pipe:
        remedies = {kind: changed.on_pipe for kind, changed in with_remedies.items() if changed.on_pipe}
        pipe = pipe_curves(induction.on_pipe, induction.case.target, remedies)
    by_each_method = [induction, by_other_method] if by_other_method else [induction]
    sources = [_of_source(induction, by_each_method, exposure, pipe) for exposure in induction.exposures]
    return Curves(sources=sources, pipe=pipe)


def _of_source(
    induction: Induction, by_each_method: list[Induction], exposure: Exposure, pipe: PipeCurves | None
) -> SourceCurves:
    short_circuit = _short_circuit(induction, exposure)
    shown = induction.in_short_circuit.get(exposure) or induction.in_normal_operation.get(exposure)
    along = _along_target(induction, exposure, short_circuit)
    place = short_circuit.worst.place if short_circuit else None
    return SourceCurves(
        designator=exposure.designator,
        method=induction.method if exposure.route else "te1",
        nearest_m=exposure.nearest_m,
        fault_v=_short_circuit_v_by_method(by_each_method, exposure),
        normal_v=_normal_v_by_method(by_each_method, exposure),
        along=along,
        fault_profile=_profile(exposure, short_circuit.worst) if short_circuit else None,
        plan=_plan(exposure, place, along, pipe),
        table=_table(exposure, shown.sheath.screening if shown else Screening()),
    )


def _short_circuit(induction: Induction, exposure: Exposure) -> _Judged | None:
    if exposure not in induction.short_circuits:
        return None
    if induction.on_pipe:
        to_soil = induction.on_pipe.in_short_circuit[exposure]
        return _Judged(to_soil.envelope.worst_v, to_soil.worst, Screening())
    emf = induction.in_short_circuit[exposure]
    return _Judged(emf.volts, emf.worst, emf.sheath.screening)


def _short_circuit_v_by_method(by_each_method: list[Induction], exposure: Exposure) -> dict[str, float]:
    volts: dict[str, float] = {}
    for induction in by_each_method:
        if judged := _short_circuit(induction, exposure):
            volts[induction.method] = judged.volts
    return volts


def _normal_v_by_method(by_each_method: list[Induction], exposure: Exposure) -> dict[str, float]:
    # In normal operation, only the route of a railway is ever integrated.
    methods_differ = exposure.route and exposure.source.is_railway
    volts: dict[str, float] = {}
    for induction in by_each_method:
        if exposure in induction.operating:
            volts[induction.method if methods_differ else "te1"] = _normal_v(induction, exposure)
    return volts


def _normal_v(induction: Induction, exposure: Exposure) -> float:
    if induction.on_pipe and (operation := induction.on_pipe.in_normal_operation):
        return operation.by_source[exposure].worst_v
    return induction.in_normal_operation[exposure].volts


def _along_target(induction: Induction, exposure: Exposure, short_circuit: _Judged | None) -> Along | None:
    """Returns how the EMF builds up in the worst short circuit or, without one, in normal operation."""
    method = induction.method
    if short_circuit:
        cells = short_circuit_cells(exposure, short_circuit.worst.flows, method, short_circuit.screening)
        return _along("fault", exposure, cells.times(expectation(exposure)), method)
    if normal := induction.in_normal_operation.get(exposure):
        return _along("normal", exposure, normal_cells(normal, method), method)
    return None


def _along(
    state: Literal["fault", "normal"], exposure: Exposure, cells: CouplingCells, method: Method
) -> Along:
    """The curve is the part of the complex EMF that is in phase with the voltage that is judged."""
    emf = EmfAlong.of(cells, exposure.drawn_length_km)
    start, end = furthest_pair(emf.volts) if exposure.case.target.is_pipeline else (0, -1)
    judged_angle = np.angle(emf.volts[end] - emf.volts[start])
    in_phase_v = (emf.volts * np.exp(-1j * judged_angle)).real
    length_km = emf.km[-1]
    pieces = int(np.clip(length_km / _shortest_piece_km(method), 1, _MOST_PIECES))
    edges_km = np.linspace(0, length_km, pieces + 1)
    volts = np.interp(edges_km, emf.km, in_phase_v)
    return Along(state=state, km=_listed(edges_km, 4), volts=_listed(volts, 3))


def _shortest_piece_km(method: Method) -> float:
    """Returns a length beyond that of the method's cells, so that the curve does not show their steps."""
    match method:
        case "te1":
            return 0.075
        case "integral":
            return 0.2
        case _:
            assert_never(method)


def _profile(exposure: Exposure, worst: WorstShortCircuit) -> FaultProfile | None:
    """Returns the voltage by the place of the short circuit, if diagrams give its current."""
    place = worst.place
    given = exposure.source.fault
    if place is None or given is None:
        return None
    positions_km = place.positions_km
    even_km = np.linspace(positions_km[0], positions_km[-1], _PROFILE_POINTS)
    wanted_km = np.append(even_km, place.at_km)
    kept = np.unique(np.searchsorted(positions_km, wanted_km).clip(max=len(positions_km) - 1))
    w = expectation(exposure)
    # On a pipe the rise simply adds, so the curve can show all that is judged.
    rise_v = (given.earth_potential_rise_v or 0) if exposure.case.target.pipe else 0
    return FaultProfile(
        km=_listed(positions_km[kept], 4),
        volts={fed_from: _listed(w * volts[kept] + rise_v, 2) for fed_from, volts in place.profiles.items()},
        worst_km=place.at_km,
        worst_v=w * worst.volts + rise_v,
        limit_v=limits.short_circuit_limit_v(limits.EQUIPMENT, given.duration_s, exposure.case.target),
    )


def _plan(
    exposure: Exposure, fault: WorstPlace | None, along: Along | None, pipe: PipeCurves | None
) -> Plan | None:
    """Returns both routes for a map, with the target cut into the pieces of `along`. None without routes."""
    source, target = exposure.route, exposure.target_route
    if not source or not target:
        return None
    origin = target.points.mean()

    def on_plan(points: Complexes) -> list[list[float]]:
        return list((xy_of(points - origin) / 1000).round(4).tolist())

    edges_m = 1000 * np.array(along.km if along else [0, target.length_km])
    outline_m = _outline_m(target)
    pieces = []
    for start_m, end_m in pairwise(edges_m):
        bends_m = outline_m[(start_m < outline_m) & (outline_m < end_m)]
        pieces.append(target.at(np.concatenate([[start_m], bends_m, [end_m]])))

    def at_km(line: Polyline, places_km: list[float]) -> list[list[float]]:
        return on_plan(line.at(1000 * np.array(places_km, dtype=float)))

    return Plan(
        source=on_plan(source.at(_outline_m(source))),
        source_length_km=source.length_km,
        target_pieces=[on_plan(piece) for piece in pieces],
        target_v_per_km=_listed(1000 * np.diff(along.volts) / np.diff(edges_m), 2) if along else [0],
        crossings=on_plan(crossings(source, target)[:_MOST_CROSSINGS]),
        fault=at_km(source, [fault.at_km])[0] if fault else None,
        worst_place=at_km(target, [pipe.worst_km])[0] if pipe and pipe.worst_km is not None else None,
        earths=at_km(target, pipe.earths_km) if pipe else None,
        joints=at_km(target, pipe.joints_km) if pipe else None,
    )


def _outline_m(line: Polyline) -> Floats:
    """Returns the places along the route that keep its shape, in metres from its start."""
    # Shapely carries a third coordinate along without using it.
    with_metres = shapely.linestrings(np.column_stack([xy_of(line.points), line.along]))
    simplified = shapely.simplify(with_metres, _OUTLINE_WITHIN_M, preserve_topology=False)
    along_m = shapely.get_coordinates(simplified, include_z=True)[:, 2]
    step = 1 + len(along_m) // _MOST_OUTLINE_POINTS
    return np.unique([0, *along_m[::step], line.length_m])


def _table(exposure: Exposure, screening: Screening) -> SectionTable:
    """Returns the columns of TE 1's table 3-1, for one current along the whole source."""
    sections = exposure.sections
    factors = exposure.section_places.factors("far", screening)
    v_per_ka_km = exposure.v_per_ka_km(sections)
    v_per_ka = v_per_ka_km * sections.length_km * factors.used
    within_m = scope.examined_within_m(exposure.case)
    fine_v_per_ka = exposure.cells("te1", "far", screening).v_per_ka.real
    within_v_per_ka = fine_v_per_ka[exposure.fine.middle_m <= within_m].sum()
    # Routes may be drawn against each other, which changes no voltage.
    sign = -1 if exposure.route and v_per_ka.sum() < 0 else 1
    return SectionTable(
        at_km=_listed(sections.target_start_km, 4),
        start_m=_listed(np.abs(sections.start_m), 2),
        end_m=_listed(np.abs(sections.end_m), 2),
        crosses=(sections.start_m * sections.end_m < 0).tolist(),
        v_per_ka_km=_listed(v_per_ka_km, 2),
        length_km=_listed(sign * sections.length_km, 5),
        source_factor=_listed(factors.source, 4),
        sheath=_listed(factors.sheath, 4),
        environment=_listed(factors.environment, 4),
        product=_listed(factors.product, 4),
        reciprocal=_listed(factors.reciprocal, 4),
        used=_listed(factors.used, 4),
        v_per_ka=_listed(sign * v_per_ka, 4),
        total_v_per_ka=sign * float(v_per_ka.sum()),
        within_m=within_m,
        within_v_per_ka=sign * float(within_v_per_ka),
    )


def _listed(values: Floats, decimals: int) -> list[float]:
    return list(np.round(values, decimals).tolist())
