"""Values that are possible but far from usual, and that make the grid look stronger than it is.

The thresholds are ours. They are wide, since they are to catch a wrong unit.
"""

import numpy as np

from engine.arrays import Complexes, Flags
from engine.capacity.circuit import Circuit

_LEAST_OHM_PER_KM = 0.002  # any cable's resistance in Ω/m is less
_LONGEST_LINK_KM = 0.01  # a shorter line may stand for a busbar, with next to no resistance
_MOST_AMPERES = 50_000
_MOST_OWN_LOADING_PCT = 150
_MOST_OWN_CHANGE = 0.1  # of Un, along one of a plant's own branches


def are_too_good(circuit: Circuit) -> Flags:
    """Returns which of the operator's branches have too little resistance, or too high a rating."""
    branches = circuit.branches
    ohm = branches["impedance"].real * circuit.nodes["kv"][branches["end"]] ** 2
    lacks_resistance = (branches["km"] > _LONGEST_LINK_KM) & (ohm < _LEAST_OHM_PER_KM * branches["km"])
    is_overrated = branches["rated_end"] * circuit.amperes_per_unit > _MOST_AMPERES
    return np.asarray(branches["is_judged"] & (lacks_resistance | is_overrated))


def are_overstrained(circuit: Circuit, voltage: Complexes) -> Flags:
    """Returns for each branch whether it is a plant's own, and could not run as this load flow has it.

    Such a branch swallows power that would really reach the grid.
    """
    branches = circuit.branches
    change = abs(voltage[branches["end"]] - voltage[branches["start"]] / branches["ratio"])
    is_overloaded = circuit.loading_pct(voltage) > _MOST_OWN_LOADING_PCT
    return np.asarray(
        ~branches["is_judged"] & np.where(branches["is_line"], change > _MOST_OWN_CHANGE, is_overloaded)
    )
