"""The curves of a report, from which its charts are drawn.

The fields of `Curves` are released, so this module has to name the studies that fill them.
"""

from engine.report.capacity import CapacityCurves
from engine.report.interference import PipeCurves, SourceCurves
from engine.report.model import ReportModel
from engine.report.ripple import DetuningRegion, StateRanking, Sweep


class Curve(ReportModel):
    """The least impedance of a changed installation over all its states, in the view of the first sweep."""

    frequency_hz: list[float]
    least_ohm: list[float]


class Curves(ReportModel):
    """The data of the report's charts. Each study fills its own fields and leaves the others empty."""

    # Capacity
    capacity: CapacityCurves | None = None
    # Induced voltages
    sources: list[SourceCurves] = []
    pipe: PipeCurves | None = None
    # Ripple control
    ripple_hz: list[float] = []
    sweeps: list[Sweep] = []
    rankings: list[StateRanking] = []
    detuning_regions: list[DetuningRegion] = []
