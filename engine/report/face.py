"""What the apps may use of `engine.report`. None of it is part of the public surface."""

from engine.report.curves import Curves
from engine.report.document import STATUS_LABELS, Assumption, Contribution, Quantity, Remedy, verdict_of
from engine.report.interference import Along, FaultProfile, Plan, SectionTable, SourceCurves
from engine.report.network import NetworkLevels
from engine.report.operating_state import describe_state
from engine.report.ripple import DetuningRegion, Resonance, StateRanking, Sweep, Trace

__all__ = [
    "STATUS_LABELS",
    "Along",
    "Assumption",
    "Contribution",
    "Curves",
    "DetuningRegion",
    "FaultProfile",
    "NetworkLevels",
    "Plan",
    "Quantity",
    "Remedy",
    "Resonance",
    "SectionTable",
    "SourceCurves",
    "StateRanking",
    "Sweep",
    "Trace",
    "describe_state",
    "verdict_of",
]
