"""A network as it stands: the level at each bus, where to draw it, and the kvar that it could still take."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from engine.arrays import Floats, Indices
from engine.circuit.elements import UnsolvableError
from engine.circuit.outline import UnboundedError
from engine.progress import begin
from engine.propagation.band import Band
from engine.propagation.connectable import NO_BOUND, connectable_kvar
from engine.propagation.layout import layout
from engine.propagation.situations import NORMAL_STATE, OperatedNetwork, SolvedState
from engine.propagation.sweeps import amperes
from engine.report.model import ReportModel
from engine.report.network import StateEffect
from engine.wording import Phrase, phrase

# Each bus is held against every other, so the work grows with the square.
KVAR_UP_TO_BUSES = 2000


class Levels(ReportModel):
    """The signal at one frequency, in % of Un, in the normal state and over all states of the neighbours.

    The lists of levels and of kvar have an entry for each bus of the survey.
    """

    frequency_hz: float
    light_pct: list[float]  # the least at light load
    heavy_pct: list[float]  # the least at heavy load
    greatest_pct: list[float] | None = None  # at either load; a stored survey may lack it
    least_pct: list[float]  # the lower limit of the band
    most_pct: float  # its upper limit
    current_a: float | None  # the transmitter's greatest; None where it sits on a short circuit
    kvar: list[list[float]] | None  # for each bus, by detuning; they pass at every ripple frequency
    exact: bool = True  # else the levels are bounds on the safe side
    doubts: list[Phrase] = []
    outside_in_states: list[int] = []  # how many buses are out of their band in each abnormal state


class NetworkSurvey(ReportModel):
    """The buses that the transmitter serves in the normal state, with their levels at each frequency."""

    ids: list[str]
    names: list[str]
    kv: list[float]
    km: list[float]  # from the transmitter, along the shortest way
    places: list[list[float]]  # where to draw each bus
    is_laid_out: bool  # the places are those of a tree, since the file has too few coordinates
    links: list[list[int]]  # the branches, as pairs of positions in these lists
    transmitter: int  # the position of its bus
    levels: list[Levels]
    states: list[StateEffect] = []  # the abnormal ones, in their order


class _LevelRange(NamedTuple):
    """The extremes over the neighbours' states at each served bus, in one switching state at one load."""

    state: int
    buses: Indices
    lowest_pct: Floats
    highest_pct: Floats
    transmitter_admittance: float | None
    is_exact: bool
    covers_all: bool  # else it holds only for the combinations that were tried


def survey(
    operated: OperatedNetwork,
    ripple_hz: Sequence[float],
    sent_pct: float,
    band_at: Callable[[float, Floats], Band],
) -> NetworkSurvey:
    """The survey of a network whose transmitter sends `sent_pct` of Un at each of these frequencies.

    `band_at` gives the limits at a frequency, for buses of the given voltages.
    """
    begin(phrase("Tracing the network from the transmitter"))
    equations = operated.equations[NORMAL_STATE]
    buses = operated.served[NORMAL_STATE]
    table = operated.network.buses
    ways = equations.topology.shortest_ways(equations.node)
    drawing = layout(equations.topology, buses, ways)
    levels = [_levels(operated, hz, sent_pct, band_at(hz, table.kv)) for hz in ripple_hz]
    return NetworkSurvey(
        ids=[table.id[bus] for bus in buses],
        names=[table.name[bus] for bus in buses],
        kv=table.kv[buses].tolist(),
        km=ways.km[equations.topology.node_of[buses]].round(3).tolist(),
        places=drawing.places.round(6).tolist(),
        is_laid_out=drawing.is_tree,
        links=drawing.links.tolist(),
        transmitter=int(np.searchsorted(buses, operated.transmitter)),
        levels=_with_common_kvar(levels),
        states=operated.state_effects,
    )


def _levels(operated: OperatedNetwork, hz: float, sent_pct: float, band: Band) -> Levels:
    buses = operated.served[NORMAL_STATE]
    ranges = _level_ranges(operated, hz, sent_pct)
    light, heavy = (each for each in ranges if each.state == NORMAL_STATE)

    doubts = operated.doubts(hz)
    if not all(each.covers_all for each in ranges) and NO_BOUND not in doubts:
        doubts.append(NO_BOUND)
    kvar = None
    if len(buses) <= KVAR_UP_TO_BUSES and not doubts:
        try:
            kvar = connectable_kvar(operated, buses, hz, sent_pct, band).tolist()
        except UnsolvableError as error:
            doubts.append(error.wording)

    abnormal_states = range(1, len(operated.served))
    return Levels(
        frequency_hz=hz,
        light_pct=light.lowest_pct.round(4).tolist(),
        heavy_pct=heavy.lowest_pct.round(4).tolist(),
        greatest_pct=np.maximum(light.highest_pct, heavy.highest_pct).round(4).tolist(),
        least_pct=band.least[buses].round(4).tolist(),
        most_pct=band.most,
        current_a=_greatest_current_a(operated, [light, heavy], sent_pct),
        kvar=kvar,
        exact=all(each.is_exact for each in ranges),
        doubts=doubts,
        outside_in_states=[_count_outside(band, ranges, state) for state in abnormal_states],
    )


def _level_ranges(operated: OperatedNetwork, hz: float, sent_pct: float) -> list[_LevelRange]:
    doing = phrase("Calculating the levels at {hz} Hz", hz=hz)
    ranges = []
    begin(doing, 0, operated.solved_state_count)
    for solved in operated.solved_states(hz):
        ranges.append(_level_range(solved, sent_pct))
        begin(doing, len(ranges), operated.solved_state_count)
    return ranges


def _level_range(solved: SolvedState, sent_pct: float) -> _LevelRange:
    """The range over all combinations or, where no bound can be found, over those that were tried."""
    variation = solved.varied
    try:
        voltages = variation.voltages(solved.buses)
    except UnboundedError:
        variation = solved.tried
        voltages = variation.voltages(solved.buses)
    return _LevelRange(
        state=solved.state,
        buses=solved.buses,
        lowest_pct=sent_pct * voltages.lowest.min(axis=0),
        highest_pct=sent_pct * voltages.highest.max(axis=0),
        transmitter_admittance=variation.transmitter_admittance,
        is_exact=variation.is_exact,
        covers_all=variation is solved.varied,
    )


def _greatest_current_a(
    operated: OperatedNetwork, ranges: list[_LevelRange], sent_pct: float
) -> float | None:
    """The transmitter's greatest current in these ranges. None where it sits on a short circuit."""
    admittances = [each.transmitter_admittance for each in ranges if each.transmitter_admittance is not None]
    if not admittances:
        return None
    return amperes(max(admittances), sent_pct, operated.network.buses.kv[operated.transmitter])


def _count_outside(band: Band, ranges: list[_LevelRange], state: int) -> int:
    """How many buses are outside their band in this switching state, at either load."""
    outside: set[int] = set()
    for each in ranges:
        if each.state == state:
            is_outside = (each.lowest_pct < band.least[each.buses]) | (each.highest_pct > band.most)
            outside.update(each.buses[is_outside].tolist())
    return len(outside)


def _with_common_kvar(levels: list[Levels]) -> list[Levels]:
    """The levels, each with the least kvar of any frequency, since a bank is assessed at all of them."""
    tables = [each.kvar for each in levels if each.kvar is not None]
    kvar = np.min(tables, axis=0).tolist() if len(tables) == len(levels) else None
    return [each.model_copy(update={"kvar": kvar}) for each in levels]
