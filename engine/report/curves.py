"""The curves of a report, from which its charts are drawn.

The fields of `Curves` are released, so this module has to name the studies that fill them.
"""

from engine.report.interference import SourceCurves
from engine.report.model import ReportModel
from engine.report.ripple import DetuningRegion, StateRanking, Sweep


class Curve(ReportModel):
    """The least impedance over all states, in the view of the report's first sweep."""

    frequency_hz: list[float]
    least_ohm: list[float]


class Curves(ReportModel):
    sources: list[SourceCurves] = []
    ripple_hz: list[float] = []
    sweeps: list[Sweep] = []
    rankings: list[StateRanking] = []
    detuning_regions: list[DetuningRegion] = []
