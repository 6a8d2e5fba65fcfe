"""What the apps may use of `engine.capacity`. None of it is part of the public surface."""

from engine.capacity.circuit import branch_in_words
from engine.capacity.hosting.buses import MOST_HOSTING_BUSES, hosting_capacity
from engine.capacity.plant import SINGLE_PHASE_WEIGHT
from engine.capacity.rounding import offered_kw
from engine.capacity.rules.hosting import binding_limit
from engine.capacity.titles import CLAUSE, TITLES
from engine.case.capacity.case import CapacityCase
from engine.case.capacity.grid import CapacityGrid
from engine.case.capacity.limits import PLANNING_LIMITS, PlanningLimitOverride
from engine.report.capacity import (
    BranchLoading,
    BusHosting,
    CapacityCurves,
    Headroom,
    HostingCapacity,
    ProfileStop,
    VoltageProfile,
)

__all__ = [
    "CLAUSE",
    "MOST_HOSTING_BUSES",
    "PLANNING_LIMITS",
    "SINGLE_PHASE_WEIGHT",
    "TITLES",
    "BranchLoading",
    "BusHosting",
    "CapacityCase",
    "CapacityCurves",
    "CapacityGrid",
    "Headroom",
    "HostingCapacity",
    "PlanningLimitOverride",
    "ProfileStop",
    "VoltageProfile",
    "binding_limit",
    "branch_in_words",
    "hosting_capacity",
    "offered_kw",
]
