"""What the apps may use of `engine.interference`. None of it is part of the public surface."""

from engine.case.interference.case import Electrode, Protection
from engine.case.interference.currents import DoubleEarthFault, NormalOperation, ShortCircuit
from engine.case.interference.fields import FACTOR, Named, check_route
from engine.case.interference.lines import (
    Clearance,
    SecondLine,
    Source,
    SourceReduction,
    SourceStretch,
    Target,
    TargetReduction,
    TargetStretch,
)
from engine.interference.limits import EQUIPMENT, short_circuit_limit_v
from engine.report.interference import Along, FaultProfile, Plan, SectionTable, SourceCurves

__all__ = [
    "EQUIPMENT",
    "FACTOR",
    "Along",
    "Clearance",
    "DoubleEarthFault",
    "Electrode",
    "FaultProfile",
    "Named",
    "NormalOperation",
    "Plan",
    "Protection",
    "SecondLine",
    "SectionTable",
    "ShortCircuit",
    "Source",
    "SourceCurves",
    "SourceReduction",
    "SourceStretch",
    "Target",
    "TargetReduction",
    "TargetStretch",
    "check_route",
    "short_circuit_limit_v",
]
