"""What the apps may use of `engine.interference`. None of it is part of the public surface."""

from engine.case.interference.case import Electrode, Protection, SoilLayers
from engine.case.interference.currents import DoubleEarthFault, NormalOperation, ShortCircuit
from engine.case.interference.fields import FACTOR, Named, route_points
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
from engine.case.interference.pipe import PIPE_MATERIALS, Pipe, PipeEarth
from engine.interference.limits import EQUIPMENT, short_circuit_limit_v
from engine.report.interference import (
    Along,
    FaultProfile,
    PipeCurves,
    PipeVoltages,
    Plan,
    SectionTable,
    SourceCurves,
    VoltageToSoil,
)

__all__ = [
    "EQUIPMENT",
    "FACTOR",
    "PIPE_MATERIALS",
    "Along",
    "Clearance",
    "DoubleEarthFault",
    "Electrode",
    "FaultProfile",
    "Named",
    "NormalOperation",
    "Pipe",
    "PipeCurves",
    "PipeEarth",
    "PipeVoltages",
    "Plan",
    "Protection",
    "SecondLine",
    "SectionTable",
    "ShortCircuit",
    "SoilLayers",
    "Source",
    "SourceCurves",
    "SourceReduction",
    "SourceStretch",
    "Target",
    "TargetReduction",
    "TargetStretch",
    "VoltageToSoil",
    "route_points",
    "short_circuit_limit_v",
]
