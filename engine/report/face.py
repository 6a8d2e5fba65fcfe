"""What the apps may use of `engine.report`. None of it is part of the public surface."""

from engine.report.curves import Curves
from engine.report.document import STATUS_LABELS, Assumption, Contribution, Quantity, Remedy, verdict_of
from engine.report.interference import SectionTable, SourceCurves
from engine.report.network import NetworkLevels, StateEffect
from engine.report.operating_state import Setting, describe_state
from engine.report.resonance import Resonance

__all__ = [
    "STATUS_LABELS",
    "Assumption",
    "Contribution",
    "Curves",
    "NetworkLevels",
    "Quantity",
    "Remedy",
    "Resonance",
    "SectionTable",
    "Setting",
    "SourceCurves",
    "StateEffect",
    "describe_state",
    "verdict_of",
]
