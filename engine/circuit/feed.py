"""How an installation changes the signal at the end of its feed, over the states of both.

The feed is the chain of series elements from the transmitter to the connection point. With what already
hangs on it, it is a source g·U behind an impedance Z in each of its states, where U is the transmitted level.
An installation Y then divides the level by 1 + ZY, and changes the transmitter's current by g²·U·Y/(1 + ZY).
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from engine.arrays import Complexes, Floats
from engine.circuit.clouds import Terms, merged, only_cloud, terms_of
from engine.circuit.elements import TwoPort, UnsolvableError
from engine.circuit.tree import Branch, Bus, State, Switch, admittance_table, looking_up, state_at
from engine.circuit.unbalanced import Matrix, input_matrix, is_unbalanced, matrix_table
from engine.circuit.worst_case import EFFORT, greatest_admittance, greatest_through
from engine.wording import phrase

MOST_FEED_STATES = 100_000
MOST_PAIRS = 30_000_000  # of a feed's state and an installation's, tried one by one
MOST_SEARCHES = 125  # states of the feed, where each needs a search of the installation's states
_MOST_UNBALANCED_PAIRS = MOST_PAIRS // 10
_EFFORT_FOR_A_BOUND = EFFORT // 10
_BLOCK_ENTRIES = 1 << 17
# 1/Y has its pole at 0, which `TwoPort` cannot express. This admittance beside Y moves it.
_NEGLIGIBLE = 1e-12
_LEAST_GAIN = 1e-30  # keeps 1/g finite

# A series element, whose `below` is what already hangs at its lower end.
Stage = Branch
# From the feed's impedance Z to the map that takes the installation's admittance Y to the value sought.
_MapOfImpedance = Callable[[Complexes], TwoPort]


@dataclass(frozen=True)
class Extreme:
    """The least or the greatest of a value over all states of a feed and an installation."""

    value: float
    exact: bool  # else a bound on the safe side
    state: State  # the one that gives the value; empty where none is known
    feed_gain: float | None = None  # |g| in that state
    feed_impedance: complex | None = None  # Z in that state
    admittance: complex | None = None  # Y in that state

    @classmethod
    def bound(cls, value: float) -> "Extreme":
        """A bound on the safe side, which no state need reach."""
        return cls(float(value), exact=False, state={})

    def inverted(self) -> "Extreme":
        """The extreme of the reciprocal value, in the same state."""
        return replace(self, value=1 / self.value)


class Feed:
    """A feed with an installation at its end, at one frequency.

    A ratio is the level at the connection point with the installation over that without it. A level is
    given as a share of the transmitted one. Where the states are too many, each result is a safe bound.
    """

    def __init__(self, stages: Sequence[Stage], installation: Bus, frequency_hz: float) -> None:
        self.stages = stages
        self.installation = installation
        self.frequency_hz = frequency_hz
        self._frequency = np.array([frequency_hz])
        self._existing = Bus(tuple(member for stage in stages for member in stage.below.members))

    @cached_property
    def least_ratio(self) -> Extreme:
        """The least of 1 / |1 + ZY|: the deepest drop that the installation causes."""
        if found := self._greatest(_divisor, power_of_gain=0):
            return found.inverted()
        most_admittance = self._most_admittance(self.installation)
        return Extreme.bound(1 / (1 + most_admittance * self._most_impedance(self._upstream)))

    @cached_property
    def greatest_ratio(self) -> Extreme:
        """The greatest of 1 / |1 + ZY|: the highest rise that the installation causes."""
        if found := self._greatest(_quotient, power_of_gain=0):
            return found
        # The ratio is also the feed's admittance 1/Z times the impedance of both in parallel.
        both = Bus(self._upstream.members + self.installation.members)
        return Extreme.bound(self._most_admittance(self._upstream) * self._most_impedance(both))

    @cached_property
    def least_level(self) -> Extreme:
        """The least of |g| / |1 + ZY|: the level with the installation."""
        if found := self._greatest(_divisor, power_of_gain=-1):
            return found.inverted()
        return Extreme.bound(self._level_bound(self.installation, least=True))

    @cached_property
    def greatest_level(self) -> Extreme:
        """The greatest of |g| / |1 + ZY|: the level with the installation."""
        if found := self._greatest(_quotient, power_of_gain=1):
            return found
        return Extreme.bound(self._level_bound(self.installation, least=False))

    def idle_level(self, upper_bound: bool) -> Extreme:
        """The least |g|: the level without the installation. The argument says which bound would be safe."""
        if self._existing.state_count > MOST_FEED_STATES:
            return Extreme.bound(self._level_bound(Bus(()), least=not upper_bound))
        gain, _impedance = self._sources
        return Extreme(float(gain.min()), exact=True, state={})

    @cached_property
    def greatest_added_admittance(self) -> Extreme:
        """The greatest of |g²·Y / (1 + ZY)|: the admittance that the installation adds at the transmitter."""
        if found := self._greatest(TwoPort.in_series, power_of_gain=2):
            return found
        most_admittance = self._most_admittance(self.installation)
        most_gain = self._level_bound(Bus(()), least=False)
        return Extreme.bound(most_gain * self.greatest_level.value * most_admittance)

    @cached_property
    def _sources(self) -> tuple[Floats, Complexes]:
        """|g| and Z in each state of the feed, by Thévenin's theorem from the transmitter downward."""
        gain = np.ones(1)
        impedance = np.zeros(1, dtype=np.complex128)
        for stage in self.stages:
            # Through the series element.
            port = stage.port(self._frequency)
            loaded = 1 + port.opened * impedance
            gain = gain * port.open_ratio / np.abs(loaded)
            impedance = (impedance + port.shorted) / loaded
            # Past what hangs at its end, each of whose states multiplies those so far.
            divisor = 1 + impedance[:, None] * admittance_table(stage.below, self._frequency)
            gain = (gain[:, None] / np.abs(divisor)).ravel()
            impedance = (impedance[:, None] / divisor).ravel()
        return np.maximum(gain, _LEAST_GAIN), impedance

    @cached_property
    def _terms(self) -> Terms:
        return merged(terms_of(self.installation, self.frequency_hz))

    def _greatest(self, mapping: _MapOfImpedance, power_of_gain: int) -> Extreme | None:
        """The greatest of |g|ⁿ times the mapped admittance, or None where the states are too many."""
        if is_unbalanced(self._existing) or is_unbalanced(self.installation):
            return self._greatest_unbalanced(mapping, power_of_gain)
        count = self._existing.state_count
        if count > MOST_FEED_STATES:
            return None
        gain, impedance = self._sources
        port = mapping(impedance)  # its rows are the feed's states here, not frequencies
        scale = gain**power_of_gain
        cloud = only_cloud(self._terms)
        if cloud and count * len(cloud.points) <= MOST_PAIRS:
            magnitudes = partial(_mapped, admittances=cloud.points)
            value, row, column = _try_all(port, scale, len(cloud.points), magnitudes)
            found = self._extreme(value, True, row, cloud.state(column))
            return replace(found, admittance=cloud.points[column])
        if count > MOST_SEARCHES:
            return None
        return self._greatest_by_search(port, scale)

    def _greatest_by_search(self, port: TwoPort, scale: Floats) -> Extreme | None:
        """The same by branch and bound in each state of the feed, or None where that finds no bound."""
        count = self._existing.state_count
        searches = [
            greatest_through(port.rows(slice(row, row + 1)), self._terms, EFFORT // count)
            for row in range(count)
        ]
        row = int(np.argmax(scale * [each.ceiling for each in searches]))
        worst = searches[row]
        if math.isinf(worst.ceiling):
            return None
        return self._extreme(float(scale[row] * worst.ceiling), worst.exact, row, worst.state)

    def _greatest_unbalanced(self, mapping: _MapOfImpedance, power_of_gain: int) -> Extreme:
        """The same in the worst phase. It has no bound to fall back on, so it raises `UnsolvableError`."""
        pairs = self._existing.state_count * self.installation.state_count
        if is_unbalanced(self._existing) or pairs > _MOST_UNBALANCED_PAIRS:
            raise UnsolvableError(
                phrase(
                    "The level cannot be calculated phase by phase for this site, so an engineer must decide."
                )
            )
        matrix = matrix_table(self.installation, self._frequency)
        gain, impedance = self._sources
        # The divisor is no matrix of its own: it is one over each phase's voltage.
        inverse = mapping is _divisor
        port = _quotient(impedance) if inverse else mapping(impedance)
        magnitudes = partial(_worst_phase, matrix=matrix, inverse=inverse)
        value, row, column = _try_all(port, gain**power_of_gain, self.installation.state_count, magnitudes)
        return self._extreme(value, True, row, state_at(self.installation, column))

    def _extreme(self, value: float, exact: bool, row: int, installation_state: State) -> Extreme:
        """The result for a value that was found in the feed's state number `row`."""
        gain, impedance = self._sources
        state = {**state_at(self._existing, row), **installation_state}
        return Extreme(value, exact, state, gain[row], impedance[row])

    @cached_property
    def _upstream(self) -> Bus:
        """What the connection point sees above it, with the transmitter as a short circuit."""
        busbars = [Bus(()), *(stage.below for stage in self.stages)]
        # Beside each stage hangs what is at the lower end of the one before it.
        route = list(zip(self.stages, busbars[:-1], strict=True))
        above = looking_up(route, None)
        if above is None:
            return Bus((_short_circuit(),))
        return Bus(busbars[-1].members + above.members)

    def _most_admittance(self, bus: Bus) -> float:
        return greatest_admittance(bus, self.frequency_hz).ceiling

    def _most_impedance(self, bus: Bus) -> float:
        huge = np.array([1 / _NEGLIGIBLE], dtype=np.complex128)
        reciprocal = TwoPort(shorted=huge, opened=huge, gain=np.zeros_like(huge))  # Y → 1 / (Y + negligible)
        return self._ceiling(reciprocal, bus)

    def _level_bound(self, installation: Bus, least: bool) -> float:
        """A bound on the level: the product of each stage's own extreme, which no one state need give."""
        level = 1.0
        further_down = installation.members
        for stage in reversed(self.stages):
            port = stage.port(self._frequency)
            bus = Bus(stage.below.members + further_down)
            if least:
                ratio = 1 / self._ceiling(_divisor(port.shorted), bus)
            else:
                ratio = self._ceiling(_quotient(port.shorted), bus)
            level *= float(port.open_ratio[0]) * ratio
            further_down = (Branch(stage.place, stage.port, bus),)
        return level

    def _ceiling(self, mapping: TwoPort, bus: Bus) -> float:
        """A finite bound on the busbar's mapped admittance."""
        terms = merged(terms_of(bus, self.frequency_hz))
        return min(greatest_through(mapping, terms, _EFFORT_FOR_A_BOUND).ceiling, 1 / _NEGLIGIBLE)


def _divisor(impedance: Complexes) -> TwoPort:
    """The map Y → 1 + ZY."""
    return TwoPort(shorted=np.zeros_like(impedance), opened=np.ones_like(impedance), gain=impedance)


def _quotient(impedance: Complexes) -> TwoPort:
    """The map Y → 1 / (1 + ZY)."""
    return TwoPort(shorted=impedance, opened=np.ones_like(impedance), gain=np.zeros_like(impedance))


def _short_circuit() -> Switch:
    return Switch.fixed(lambda frequency_hz: np.full(len(frequency_hz), 1 / _NEGLIGIBLE, dtype=np.complex128))


def _mapped(port: TwoPort, admittances: Complexes) -> Floats:
    return np.abs(port.input_admittance(admittances[None]))


def _worst_phase(port: TwoPort, matrix: Matrix, inverse: bool) -> Floats:
    """The greatest magnitude of the mapped matrix among the three phases, or of its reciprocal."""
    result = input_matrix(port, matrix)
    magnitudes = np.abs([result.in_phase(phase) for phase in range(3)])
    return np.asarray(1 / magnitudes.min(axis=0) if inverse else magnitudes.max(axis=0))


def _try_all(
    port: TwoPort, scale: Floats, columns: int, magnitudes: Callable[[TwoPort], Floats]
) -> tuple[float, int, int]:
    """The greatest of `scale` times `magnitudes`, with its row and its column.

    A row is a state of the feed and a column one of the installation. The rows are taken in blocks.
    """
    best = (-1.0, 0, 0)
    height = max(1, _BLOCK_ENTRIES // columns)
    for start in range(0, len(scale), height):
        rows = slice(start, start + height)
        values = scale[rows, None] * magnitudes(port.rows(rows))
        row, column = divmod(int(values.argmax()), columns)
        if values[row, column] > best[0]:
            best = (float(values[row, column]), start + row, column)
    return best
