"""What the apps may use of `engine.propagation`. None of it is part of the public surface."""

from engine.propagation.band import Band
from engine.propagation.connectable import DETUNINGS_PCT, connectable_kvar
from engine.propagation.drawing import Drawing, drawing_of
from engine.propagation.equations import Equations
from engine.propagation.situations import OperatedNetwork
from engine.propagation.survey import Levels, NetworkSurvey, survey
from engine.propagation.sweeps import amperes, impedance, signal
from engine.propagation.topology import Topology
from engine.propagation.unserved import Unserved, unserved_in

__all__ = [
    "DETUNINGS_PCT",
    "Band",
    "Drawing",
    "Equations",
    "Levels",
    "NetworkSurvey",
    "OperatedNetwork",
    "Topology",
    "Unserved",
    "amperes",
    "connectable_kvar",
    "drawing_of",
    "impedance",
    "signal",
    "survey",
    "unserved_in",
]
