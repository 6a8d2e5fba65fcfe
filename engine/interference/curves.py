"""The plan, the curves and the section table of a report."""

from itertools import pairwise

import numpy as np
import shapely

from engine.arrays import Complexes, Floats
from engine.interference import limits
from engine.interference.exposure import Exposure
from engine.interference.geometry import Polyline, crossings, xy_of
from engine.interference.induction import Induction
from engine.interference.pipe_emf import EmfAlong, furthest_pair
from engine.interference.reduction import Screening, combined
from engine.interference.short_circuits import fault_cells
from engine.interference.voltages import Voltage, expectation, normal_cells
from engine.report.interference import Along, FaultProfile, Plan, SectionTable, SourceCurves

_PIECES, _PROFILE_POINTS, _MOST_CROSSINGS = 400, 600, 200


def source_curves(study: Induction, other: Induction | None, exposure: Exposure) -> SourceCurves:
    fault, normal = study.faults.get(exposure), study.normals.get(exposure)
    by_method = [
        (each.method, each.faults.get(exposure), each.normals.get(exposure))
        for each in (study, other)
        if each
    ]
    has_integral = exposure.route and exposure.source.type == "railway"  # in normal operation
    shown = fault or normal
    along = _along_target(study, shown) if shown else None
    return SourceCurves(
        designator=exposure.designator,
        method=study.method if exposure.route else "te1",
        nearest_m=exposure.nearest_m,
        fault_v={method: each.volts for method, each, _ in by_method if each},
        normal_v={method if has_integral else "te1": each.volts for method, _, each in by_method if each},
        along=along,
        fault_profile=_profile(fault) if fault else None,
        plan=_plan(exposure, fault, along),
        table=_table(exposure, shown.sheath.screening if shown else Screening()),
    )


def _along_target(study: Induction, voltage: Voltage) -> Along:
    """In the worst fault, or without one in normal operation."""
    exposure, normal = voltage.exposure, voltage.exposure.source.normal
    screening = voltage.sheath.screening
    if voltage.fault or not normal:
        flows = voltage.fault.flows if voltage.fault else []
        cells = fault_cells(exposure, flows, study.method, screening).times(expectation(exposure))
    else:
        cells = normal_cells(exposure, normal, study.method, screening)
    along = EmfAlong.of(cells, exposure.drawn_length_km)
    # Each piece is longer than the cells, or the curve would show their steps.
    piece_km = 0.2 if study.method == "integral" else 0.075
    edges = np.linspace(0, along.km[-1], 1 + int(np.clip(along.km[-1] / piece_km, 1, _PIECES)))
    # The curve is the part in phase with the voltage that is judged.
    start, end = furthest_pair(along.volts) if exposure.case.target.type == "pipeline" else (0, -1)
    in_phase = (along.volts * np.exp(-1j * np.angle(along.volts[end] - along.volts[start]))).real
    summed = np.interp(edges, along.km, in_phase)
    return Along(state="fault" if voltage.fault else "normal", km=_listed(edges, 4), volts=_listed(summed, 3))


def _profile(voltage: Voltage) -> FaultProfile | None:
    found, exposure, fault = voltage.fault, voltage.exposure, voltage.exposure.source.fault
    if not (
        found and fault and found.profiles and found.positions_km is not None and found.at_km is not None
    ):
        return None
    wanted = np.append(
        np.linspace(found.positions_km[0], found.positions_km[-1], _PROFILE_POINTS), found.at_km
    )
    rows = np.unique(np.searchsorted(found.positions_km, wanted).clip(max=len(found.positions_km) - 1))
    return FaultProfile(
        km=_listed(found.positions_km[rows], 4),
        volts={
            name: _listed(expectation(exposure) * values[rows], 2) for name, values in found.profiles.items()
        },
        worst_km=found.at_km,
        worst_v=voltage.calculated_v,
        limit_v=limits.fault_limit_v(limits.EQUIPMENT_V, fault.duration_s, exposure.case.target),
    )


def _plan(exposure: Exposure, fault: Voltage | None, along: Along | None) -> Plan | None:
    source, target = exposure.route, exposure.target_route
    if not source or not target:
        return None
    origin = target.points.mean()
    edges = 1000 * np.array(along.km if along else [0, target.length_m / 1000])
    outline = _thinned(target)
    pieces = [
        target.at(np.concatenate([[start], outline[(start < outline) & (outline < end)], [end]]))
        for start, end in pairwise(edges)
    ]
    at_km = fault.fault.at_km if fault and fault.fault else None
    return Plan(
        source=_km(source.at(_thinned(source)) - origin),
        source_length_km=source.length_m / 1000,
        target_pieces=[_km(piece - origin) for piece in pieces],
        target_v_per_km=_listed(1000 * np.diff(along.volts) / np.diff(edges), 2) if along else [0],
        crossings=_km(crossings(source, target)[:_MOST_CROSSINGS] - origin),
        fault=None if at_km is None else _km(source.at(np.array([1000 * at_km])) - origin)[0],
    )


def _thinned(line: Polyline) -> Floats:
    """The places along it that keep its shape to within 2 m."""
    kept = shapely.simplify(
        shapely.linestrings(np.column_stack([xy_of(line.points), line.along])), 2, preserve_topology=False
    )
    along = shapely.get_coordinates(kept, include_z=True)[:, 2]
    return np.unique([0, *along[:: 1 + len(along) // 3000], line.length_m])


def _table(exposure: Exposure, screening: Screening) -> SectionTable:
    """TE 1's table 3-1, for a current along the whole source."""
    sections = exposure.sections
    source, sheath, environment = exposure.layers(sections).factors("far", screening)
    product, reciprocal = combined(source, sheath, environment)
    coupling, used = exposure.v_per_ka_km(sections), np.maximum(product, reciprocal)
    volts = coupling * sections.length_km * used
    within_m = limits.examined_within_m(exposure.case)
    near = exposure.cells("te1", "far", screening).v_per_ka.real[exposure.fine.middle_m <= within_m].sum()
    # Routes may be drawn against each other, which changes no voltage.
    sign = -1 if exposure.route and volts.sum() < 0 else 1
    return SectionTable(
        at_km=_listed(sections.target_start_km, 4),
        start_m=_listed(np.abs(sections.start_m), 2),
        end_m=_listed(np.abs(sections.end_m), 2),
        crosses=(sections.start_m * sections.end_m < 0).tolist(),
        v_per_ka_km=_listed(coupling, 2),
        length_km=_listed(sign * sections.length_km, 5),
        source_factor=_listed(source, 4),
        sheath=_listed(sheath, 4),
        environment=_listed(environment, 4),
        product=_listed(product, 4),
        reciprocal=_listed(reciprocal, 4),
        used=_listed(used, 4),
        v_per_ka=_listed(sign * volts, 4),
        total_v_per_ka=sign * float(volts.sum()),
        within_m=within_m,
        within_v_per_ka=sign * float(near),
    )


def _listed(values: Floats, digits: int) -> list[float]:
    return list(np.round(values, digits).tolist())


def _km(points: Complexes) -> list[list[float]]:
    return list((xy_of(points) / 1000).round(4).tolist())
