"""What a capacity study says about single buses and branches. It is for the operator's eyes only."""

from typing import Literal

from engine.report.model import ReportModel
from engine.wording import Phrase

LoadCase = Literal["feed_in", "heavy_load"]
# The ids of the findings that can end a hosting capacity. With `load_flow`, more power has no solution.
BindingLimit = Literal[
    "voltage_rise", "highest_voltage", "lowest_voltage", "line_loading", "transformer_loading", "load_flow"
]


class ProfileStop(ReportModel):
    """The voltage at one bus of a profile, in % of its nominal voltage."""

    place: Phrase  # such as “bus 8”, or “the end of NW1” in a feed
    km: float  # along the lines, from the profile's first stop
    previous: int | None = None  # the index of the stop from which its line comes
    is_connection: bool = False
    before_pct: float
    after_pct: float
    # With the own network's generation off, in the case of feed-in. The voltage rise counts from here.
    without_generation_pct: float | None = None


class VoltageProfile(ReportModel):
    """The voltage from the busbar out to the connection point and to the buses that decide, as a tree."""

    load_case: LoadCase
    state: str = ""  # the name of the switching state; empty for the normal one
    stops: list[ProfileStop]


class BranchLoading(ReportModel):
    """The current of a line or a transformer, where the installation leaves it highest."""

    place: Phrase  # such as “line 7”, or “NT1” in a feed
    is_line: bool
    load_case: LoadCase
    state: str = ""
    before_a: float
    after_a: float
    before_pct: float | None = None  # of its rating, if it has one
    after_pct: float | None = None


class Headroom(ReportModel):
    """The greatest three-phase power at cos φ = 1 that fits in one direction, and what ends it."""

    kw: float
    limit: BindingLimit
    place: Phrase | None = None  # the bus or branch at which that limit is reached
    state: str = ""
    is_upper_bound: bool = False  # something is unknown that may lower it


class BusHosting(ReportModel):
    """What could still be connected at a bus. A direction is None where the grid has no solution today."""

    id: str
    name: str
    nominal_kv: float
    feed_in: Headroom | None = None
    demand: Headroom | None = None


class HostingCapacity(ReportModel):
    """The hosting capacity at the buses of a network, or at the end of a feed."""

    buses: list[BusHosting]
    doubts: list[Phrase] = []  # why all values are upper bounds


class CapacityCurves(ReportModel):
    """The data of a capacity study's charts. There are none without load flows."""

    profiles: list[VoltageProfile]  # one for each load case that has a solution
    loadings: list[BranchLoading]  # the most loaded first
    branch_count: int  # `loadings` is cut short if there are very many
    # The limits in force, in %
    highest_voltage_pct: float
    lowest_voltage_pct: float
    voltage_rise_pct: float
    line_loading_pct: float
    transformer_loading_pct: float
