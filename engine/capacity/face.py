"""What the apps may use of `engine.capacity`. None of it is part of the public surface."""

from engine.capacity.titles import CLAUSE, TITLES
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
    "PLANNING_LIMITS",
    "TITLES",
    "BranchLoading",
    "BusHosting",
    "CapacityCurves",
    "CapacityGrid",
    "Headroom",
    "HostingCapacity",
    "PlanningLimitOverride",
    "ProfileStop",
    "VoltageProfile",
]
