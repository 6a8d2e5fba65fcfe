"""How an installation changes the signal at the end of its feed, over the states of both.

The feed, with what already hangs on it, is a source g·U behind an impedance Z in each of its states. An
installation Y then divides the level by 1 + ZY, and changes the transmitter's current by g²·U·Y/(1 + ZY).
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.arrays import Complexes, Floats
from engine.circuit.clouds import Cloud, Terms, merged, terms_of
from engine.circuit.elements import TwoPort, UnsolvableError
from engine.circuit.tree import Branch, Bus, State, Switch, admittance_table, looking_up, state_at
from engine.circuit.unbalanced import Matrix, input_matrix, is_unbalanced, matrix_table
from engine.circuit.worst_case import EFFORT, greatest_admittance, greatest_through
from engine.wording import phrase

MOST_FEED_STATES = 100_000
MOST_PAIRS = 30_000_000  # of a feed's state and an installation's, tried one by one
MOST_SEARCHES = 125
_BLOCK_ENTRIES = 1 << 17
# 1/Y has its pole at 0, which `TwoPort` cannot express. This admittance beside Y moves it.
_NEGLIGIBLE = 1e-12

# A series element, whose `below` is what already hangs at its lower end.
Stage = Branch


@dataclass(frozen=True)
class Extreme:
    value: float
    exact: bool  # else a bound on the safe side
    state: State
    feed_gain: float | None = None  # in that state, as are the next two
    feed_impedance: complex | None = None
    admittance: complex | None = None

    def inverted(self) -> "Extreme":
        return replace(self, value=1 / self.value)


class Feed:
    def __init__(self, stages: Sequence[Stage], installation: Bus, frequency_hz: float) -> None:
        self.stages, self.installation, self.frequency_hz = stages, installation, frequency_hz
        self._frequency = np.array([frequency_hz])
        self._existing = Bus(tuple(member for stage in stages for member in stage.below.members))

    @cached_property
    def least_ratio(self) -> Extreme:
        """Of the level with the installation to that without."""
        exact = self._greatest(_divisor, 0)
        if exact is None:
            most = greatest_admittance(self.installation, self.frequency_hz).ceiling
            return Extreme(1 / (1 + most * self._most_impedance(self._upstream)), False, {})
        return exact.inverted()

    @cached_property
    def greatest_ratio(self) -> Extreme:
        exact = self._greatest(_quotient, 0)
        if exact is None:
            both = Bus(self._upstream.members + self.installation.members)
            most = greatest_admittance(self._upstream, self.frequency_hz).ceiling
            return Extreme(most * self._most_impedance(both), False, {})
        return exact

    @cached_property
    def least_level(self) -> Extreme:
        """With the installation, over the level at the start of the feed."""
        exact = self._greatest(_divisor, -1)
        return (
            exact.inverted()
            if exact
            else Extreme(self._level_bound(self.installation, least=True), False, {})
        )

    @cached_property
    def greatest_level(self) -> Extreme:
        return self._greatest(_quotient, 1) or Extreme(
            self._level_bound(self.installation, least=False), False, {}
        )

    def idle_level(self, upper_bound: bool) -> Extreme:
        """The least level without the installation. The argument says on which side a bound is safe."""
        if self._existing.state_count > MOST_FEED_STATES:
            return Extreme(self._level_bound(Bus(()), least=not upper_bound), False, {})
        return Extreme(float(self._sources[0].min()), True, {})

    @cached_property
    def greatest_added_admittance(self) -> Extreme:
        """As the transmitter sees it."""
        exact = self._greatest(TwoPort.in_series, 2)
        if exact is None:
            most = greatest_admittance(self.installation, self.frequency_hz).ceiling
            idle = self._level_bound(Bus(()), least=False)
            return Extreme(idle * self.greatest_level.value * most, False, {})
        return exact

    @cached_property
    def _sources(self) -> tuple[Floats, Complexes]:
        """|g| and Z in each state of the feed."""
        gain, impedance = np.ones(1), np.zeros(1, dtype=np.complex128)
        for stage in self.stages:
            port = stage.port(self._frequency)
            loaded = 1 + port.opened * impedance
            gain, impedance = gain * port.open_ratio / np.abs(loaded), (impedance + port.shorted) / loaded
            divisor = 1 + impedance[:, None] * admittance_table(stage.below, self._frequency)
            gain, impedance = (
                (gain[:, None] / np.abs(divisor)).ravel(),
                (impedance[:, None] / divisor).ravel(),
            )
        return np.maximum(gain, 1e-30), impedance

    @cached_property
    def _terms(self) -> Terms:
        return merged(terms_of(self.installation, self.frequency_hz))

    def _greatest(self, mapping: Callable[[Complexes], TwoPort], power_of_gain: int) -> Extreme | None:
        """Of |g|ⁿ times the mapped admittance. None where there are too many states to settle it."""
        count = self._existing.state_count
        if is_unbalanced(self._existing) or is_unbalanced(self.installation):
            return self._greatest_unbalanced(mapping, power_of_gain)
        if count > MOST_FEED_STATES:
            return None
        gain, impedance = self._sources
        port, scale = mapping(impedance), gain**power_of_gain
        cloud = self._terms[0]
        if len(self._terms) == 1 and isinstance(cloud, Cloud) and count * len(cloud.points) <= MOST_PAIRS:
            value, row, column = _try_all(port, scale, len(cloud.points), lambda p: _mapped(p, cloud.points))
            state = {**state_at(self._existing, row), **cloud.state(column)}
            return Extreme(value, True, state, gain[row], impedance[row], cloud.points[column])
        if count > MOST_SEARCHES:
            return None
        found = [
            greatest_through(port.rows(slice(n, n + 1)), self._terms, EFFORT // count) for n in range(count)
        ]
        row = int(np.argmax(scale * [each.ceiling for each in found]))
        if math.isinf(found[row].ceiling):
            return None
        state = {**state_at(self._existing, row), **found[row].state}
        return Extreme(
            float(scale[row] * found[row].ceiling), found[row].exact, state, gain[row], impedance[row]
        )

    def _greatest_unbalanced(self, mapping: Callable[[Complexes], TwoPort], power_of_gain: int) -> Extreme:
        count = self._existing.state_count
        if is_unbalanced(self._existing) or count * self.installation.state_count > MOST_PAIRS // 10:
            raise UnsolvableError(
                phrase(
                    "The level cannot be calculated phase by phase for this site, so an engineer must decide."
                )
            )
        matrix, (gain, impedance) = matrix_table(self.installation, self._frequency), self._sources
        # The divisor is no matrix of its own: it is one over each phase's voltage.
        inverse = mapping is _divisor
        port = (_quotient if inverse else mapping)(impedance)
        value, row, column = _try_all(
            port,
            gain**power_of_gain,
            self.installation.state_count,
            lambda p: _worst_phase(p, matrix, inverse),
        )
        state = {**state_at(self._existing, row), **state_at(self.installation, column)}
        return Extreme(value, True, state, gain[row], impedance[row])

    @cached_property
    def _upstream(self) -> Bus:
        """What the connection point sees above it, with the transmitter as a short circuit."""
        beside = [Bus(()), *(stage.below for stage in self.stages)]
        above = looking_up(list(zip(self.stages, beside, strict=False)), None)
        return Bus(beside[-1].members + above.members) if above else Bus((_short_circuit(),))

    def _most_impedance(self, bus: Bus) -> float:
        huge = np.array([1 / _NEGLIGIBLE], dtype=np.complex128)
        return self._ceiling(TwoPort(huge, huge, np.zeros_like(huge)), bus)

    def _level_bound(self, installation: Bus, least: bool) -> float:
        """The product of each stage's own extreme, though no one state need give them all."""
        level, further = 1.0, installation.members
        for stage in reversed(self.stages):
            port, bus = stage.port(self._frequency), Bus(stage.below.members + further)
            most = self._ceiling((_divisor if least else _quotient)(port.shorted), bus)
            level *= float(port.open_ratio[0]) * (1 / most if least else most)
            further = (Branch(stage.place, stage.port, bus),)
        return level

    def _ceiling(self, mapping: TwoPort, bus: Bus) -> float:
        ceiling = greatest_through(mapping, merged(terms_of(bus, self.frequency_hz)), EFFORT // 10).ceiling
        return min(ceiling, 1 / _NEGLIGIBLE)


def _divisor(impedance: Complexes) -> TwoPort:
    """Y → 1 + ZY"""
    return TwoPort(np.zeros_like(impedance), np.ones_like(impedance), impedance)


def _quotient(impedance: Complexes) -> TwoPort:
    """Y → 1 / (1 + ZY)"""
    return TwoPort(impedance, np.ones_like(impedance), np.zeros_like(impedance))


def _short_circuit() -> Switch:
    return Switch.fixed(lambda frequency_hz: np.full(len(frequency_hz), 1 / _NEGLIGIBLE, dtype=np.complex128))


def _mapped(port: TwoPort, admittances: Complexes) -> Floats:
    return np.abs(port.input_admittance(admittances[None]))


def _worst_phase(port: TwoPort, matrix: Matrix, inverse: bool) -> Floats:
    result = input_matrix(port, matrix)
    magnitudes = np.abs([result.in_phase(phase) for phase in range(3)])
    return np.asarray(1 / magnitudes.min(axis=0) if inverse else magnitudes.max(axis=0))


def _try_all(
    port: TwoPort, scale: Floats, columns: int, magnitudes: Callable[[TwoPort], Floats]
) -> tuple[float, int, int]:
    """The greatest value, with the feed's state and the installation's that give it."""
    best, height = (-1.0, 0, 0), max(1, _BLOCK_ENTRIES // columns)
    for start in range(0, len(scale), height):
        rows = slice(start, start + height)
        values = scale[rows, None] * magnitudes(port.rows(rows))
        row, column = divmod(int(values.argmax()), columns)
        best = max(best, (float(values[row, column]), start + row, column), key=lambda entry: entry[0])
    return best
