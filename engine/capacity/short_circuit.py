"""The short-circuit power at the connection point, and the change of voltage that a power causes there."""

import cmath
import math
from dataclasses import dataclass

from engine.capacity.baseline import supply_impedance
from engine.capacity.grid_model import GridModel
from engine.capacity.states import GridState
from engine.wording import Phrase, phrase, rounded

# However well the angles cancel, a change is taken to be at least this share of S / Sk.
_LEAST_COSINE = 0.1
# A given short-circuit power, as a multiple of that of the feed alone. These thresholds are ours.
_FAR_BELOW = 0.2
_BELOW = 0.5
_FAR_ABOVE = 1.5

MAY_BE_WEAKER = phrase("The grid may be weaker than the load flows take it to be.")


@dataclass(frozen=True)
class ShortCircuitPower:
    """How strong the grid is at the connection point, in one switching state."""

    mva: float
    angle_deg: float | None  # ψ, that of the grid's impedance
    is_complete: bool  # else the supply was taken as ideal, so the true power is lower
    state: str = ""
    is_contradicted: bool = False  # the given power is far above the feed's own, so it tells nothing


@dataclass(frozen=True)
class VoltageChange:
    """The change d, in % of Un, that a step of power causes."""

    pct: float
    is_exact: bool  # else an angle is unknown, and it is a bound
    kva: float
    cosine: float
    grid: ShortCircuitPower


def voltage_change(kva: complex, grid: ShortCircuitPower, *, has_angle: bool = True) -> VoltageChange:
    """Returns d = 100 · S · max(0.1, |cos(ψ − φ)|) / Sk for a drawn power S with the angle φ.

    If either angle is unknown, the cosine is taken as 1.
    """
    cosine, is_exact = 1.0, False
    if has_angle and grid.angle_deg is not None:
        between = math.radians(grid.angle_deg) - cmath.phase(kva)
        cosine, is_exact = max(_LEAST_COSINE, abs(math.cos(between))), True
    return VoltageChange(100 * abs(kva) * cosine / (1000 * grid.mva), is_exact, abs(kva), cosine, grid)


def short_circuit_powers(model: GridModel, bus: int) -> list[ShortCircuitPower]:
    """Returns the short-circuit power at the bus in each switching state in which it can be told."""
    grid = model.grid
    if grid.network:
        found = [_in_a_network(state, bus, grid.impedance_angle_deg) for state in model.states]
        return [each for each in found if each]
    if model.states:
        return _at_the_end_of_feeds(model)
    if grid.short_circuit_mva:
        return [ShortCircuitPower(grid.short_circuit_mva, grid.impedance_angle_deg, is_complete=True)]
    return []


def feed_impedance(state: GridState) -> complex:
    """Returns the series impedance of a feed, per unit."""
    seat = state.seat(0)
    return (seat and seat.baseline.short_circuit_impedance(seat.node)) or 0


def is_far_below_the_feeds(model: GridModel) -> bool:
    """Whether the given short-circuit power shows much more impedance than the feed's load flows have."""
    return 0 < _given_over_the_feeds(model) < _FAR_BELOW


def is_well_below_the_feeds(model: GridModel) -> bool:
    """Whether it is lower than usual, though a weak supply could still explain that."""
    return _FAR_BELOW <= _given_over_the_feeds(model) < _BELOW


def is_far_above_the_feeds(model: GridModel) -> bool:
    """Whether the given short-circuit power is more than the feed could give from an ideal supply."""
    return _given_over_the_feeds(model) > _FAR_ABOVE


def both_powers(model: GridModel) -> Phrase:
    """Returns a sentence that sets the given short-circuit power against that of the feed."""
    return phrase(
        "The feed alone gives a short-circuit power of {of_feed} MVA, but {given} MVA are entered.",
        of_feed=rounded(1 / abs(feed_impedance(model.states[0]))),
        given=model.grid.short_circuit_mva or 0,
    )


def _given_over_the_feeds(model: GridModel) -> float:
    """Returns the given short-circuit power over that of the normal feed alone, or 0 without either."""
    return (model.grid.short_circuit_mva or 0) * abs(feed_impedance(model.states[0])) if model.feeds else 0


def _in_a_network(state: GridState, bus: int, given_angle: float | None) -> ShortCircuitPower | None:
    impedance: complex | None = None
    is_complete = True
    if seat := state.seat(bus):
        impedance = seat.baseline.short_circuit_impedance(seat.node)
        is_complete = seat.baseline.knows_its_supplies
    elif supply_mva := state.circuit.nodes["supply_mva"][state.node_of[bus]]:
        impedance = complex(supply_impedance(supply_mva))
    if not impedance:
        return None
    return ShortCircuitPower(1 / abs(impedance), _angle(given_angle, impedance), is_complete, state.name)


def _at_the_end_of_feeds(model: GridModel) -> list[ShortCircuitPower]:
    """Returns the power at each feed's end. A given one wins if it is lower than the normal feed's.

    What it lacks then is the supply's impedance, which lies before the abnormal feeds too.
    """
    grid = model.grid
    impedances = [feed_impedance(state) for state in model.states]
    is_given = grid.short_circuit_mva is not None
    of_the_supply = max(0, 1 / grid.short_circuit_mva - abs(impedances[0])) if grid.short_circuit_mva else 0
    powers = []
    for state, impedance in zip(model.states, impedances, strict=True):
        if size := abs(impedance) + of_the_supply:
            # The given angle is that of the normal state.
            angle = _angle(None if state.name else grid.impedance_angle_deg, impedance)
            powers.append(
                ShortCircuitPower(1 / size, angle, is_given, state.name, is_far_above_the_feeds(model))
            )
    return powers


def _angle(given_deg: float | None, impedance: complex) -> float | None:
    if given_deg is not None:
        return given_deg
    return math.degrees(cmath.phase(impedance)) if impedance else None
