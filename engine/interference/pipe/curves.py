"""The curves of a pipe's voltage to soil in a report."""

from collections.abc import Mapping

import numpy as np

from engine.arrays import Floats, Indices
from engine.case.interference.lines import Target
from engine.interference.pipe.envelope import Envelope
from engine.interference.pipe.induction import PipeInduction
from engine.interference.pipe.ladder import joints_on
from engine.report.interference import PipeCurves, PipeVoltages, VoltageToSoil

_STEPS = 300  # along the pipe, which keeps a report small however long the pipe is
_KM_DECIMALS = 4


def pipe_curves(given: PipeInduction, target: Target, remedies: Mapping[str, PipeInduction]) -> PipeCurves:
    """Returns the curves of the pipe as it is given, and with each remedy by its kind."""
    voltages = _voltages(given, target)
    calculated = [curve for curve in (voltages.fault, voltages.normal) if curve]
    # Without its limit a voltage ranks last, and among equals the short circuit stays first.
    worst = max(calculated, key=lambda curve: curve.worst_v / (curve.limit_v or np.inf), default=None)
    return PipeCurves(
        **dict(voltages),
        length_km=round(given.length_km, _KM_DECIMALS),
        worst_km=worst.worst_km if worst else None,
        corrosion_limit_v=target.corrosion_limit_v,
        remedies={kind: _voltages(changed, target) for kind, changed in remedies.items()},
    )


def _voltages(induced: PipeInduction, target: Target) -> PipeVoltages:
    return PipeVoltages(
        earths_km=[earth.at_km for earth in induced.pipe.earths],
        joints_km=induced.pipe.joints_km,
        fault=_curve(induced, induced.in_any_short_circuit, target.fault_limit_v),
        normal=_curve(induced, induced.of_all_in_operation, target.normal_limit_v),
    )


def _curve(induced: PipeInduction, envelope: Envelope | None, limit_v: float | None) -> VoltageToSoil | None:
    if envelope is None:
        return None
    before_joint = np.searchsorted(envelope.km, joints_on(induced.pipe, induced.length_km))
    at_earth = np.searchsorted(envelope.km, [earth.at_km for earth in induced.pipe.earths])
    worst = np.searchsorted(envelope.km, [envelope.worst_km])
    last = len(envelope.km) - 1
    kept = [np.array([0, last]), worst, before_joint, before_joint + 1, at_earth.clip(max=last)]
    shown = np.unique(np.concatenate([*kept, _highest_in_each_step(envelope.km, envelope.volts)]))
    km = envelope.km.round(_KM_DECIMALS)
    km[before_joint + 1] = km[before_joint]
    return VoltageToSoil(
        km=km[shown].tolist(),
        volts=envelope.volts[shown].round(3).tolist(),
        worst_km=round(envelope.worst_km, _KM_DECIMALS),
        worst_v=envelope.worst_v,
        limit_v=limit_v,
        across_joints_v=envelope.across_joints_v.tolist(),
    )


def _highest_in_each_step(km: Floats, volts: Floats) -> Indices:
    """Returns the places to draw, so that the thinned curve loses no peak."""
    highest_first = np.argsort(-volts, kind="stable")
    step = np.floor(km[highest_first] / km[-1] * _STEPS)
    _steps, first_of_each = np.unique(step, return_index=True)
    return highest_first[first_of_each]
