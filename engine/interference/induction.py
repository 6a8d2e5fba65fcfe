"""The voltages of a whole case, which the rules judge and the remedies lower."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from engine.case.interference.case import InterferenceCase, Method
from engine.case.interference.currents import NormalOperation, ShortCircuit
from engine.case.interference.pipe import Pipe
from engine.findings import at_most
from engine.interference import limits
from engine.interference.exposure import Exposure
from engine.interference.pipe.induction import PipeInduction
from engine.interference.reduction import Screening
from engine.interference.voltages import (
    NormalVoltage,
    ShortCircuitVoltage,
    has_normal_voltage,
    normal_voltages,
    short_circuit_voltage,
    total_normal_v,
)


@dataclass(frozen=True)
class Induction:
    """What the sources of a case induce, by one method. Each voltage is calculated when it is first read.

    `dataclasses.replace` gives the same case by another method or with a protective measure. It shares the
    exposures, so their coupling is not calculated again.
    """

    case: InterferenceCase
    exposures: Sequence[Exposure]
    method: Method
    screening: Screening = field(default_factory=Screening)

    @property
    def short_circuits(self) -> dict[Exposure, ShortCircuit]:
        """The short circuit of each source that has one and is not remote."""
        return {
            exposure: exposure.source.fault
            for exposure in self.exposures
            if exposure.source.fault and not exposure.is_remote
        }

    @property
    def operating(self) -> dict[Exposure, NormalOperation]:
        """The normal operation of each source that has the data for its voltage and is not remote."""
        return {
            exposure: exposure.source.normal
            for exposure in self.exposures
            if exposure.source.normal and has_normal_voltage(exposure.source) and not exposure.is_remote
        }

    @cached_property
    def in_short_circuit(self) -> dict[Exposure, ShortCircuitVoltage]:
        """The EMF of each of the `short_circuits`."""
        return {
            exposure: short_circuit_voltage(exposure, given, self.method, self.screening)
            for exposure, given in self.short_circuits.items()
        }

    @cached_property
    def in_normal_operation(self) -> dict[Exposure, NormalVoltage]:
        """The EMF of each source that is `operating`."""
        return normal_voltages(self.operating, self.method, self.screening)

    @cached_property
    def on_pipe(self) -> PipeInduction | None:
        """The voltages to soil, or None unless the case has a pipe's data. No screening changes them."""
        pipe = self.case.target.pipe
        if pipe is None:
            return None
        return PipeInduction.of(pipe, self.exposures, self.method, self.short_circuits, self.operating)

    @cached_property
    def normal_v(self) -> float:
        """The voltage of all sources together in normal operation, which is 0 if none has one."""
        return total_normal_v(self.in_normal_operation.values())

    @property
    def normal_frequencies_hz(self) -> set[float]:
        """The frequencies of the sources that have a voltage in normal operation."""
        return {exposure.source.frequency_hz for exposure in self.operating}

    @property
    def normal_frequency_hz(self) -> float | None:
        """That frequency if there is just one, and otherwise None."""
        frequencies_hz = self.normal_frequencies_hz
        return min(frequencies_hz) if len(frequencies_hz) == 1 else None

    @property
    def normal_limit_v(self) -> float | None:
        """The limit on `normal_v`, or None for a pipeline whose operator has set none."""
        return limits.normal_limit_v(self.case.target, self.normal_frequencies_hz)

    @property
    def target_length_km(self) -> float:
        """The length of the target's sheath. Where the sources' sections differ, the greatest counts."""
        return max(exposure.target_length_km for exposure in self.exposures)

    @property
    def is_long_pipe(self) -> bool:
        """Whether the target is a pipeline that can resonate, by any of the lengths that the case shows."""
        if not self.case.target.is_pipeline:
            return False
        lengths_km = [self.target_length_km]
        for exposure in self.exposures:
            lengths_km.append(exposure.drawn_length_km)
            if exposure.target_route:
                lengths_km.append(exposure.target_route.length_km)
        return not at_most(max(lengths_km), limits.SHORT_PIPE_KM)

    def with_pipe(self, pipe: Pipe) -> "WithOtherPipe":
        """Returns the voltages if the case had this pipe. The EMF is not calculated again."""
        case = self.case.model_copy(update={"target": self.case.target.model_copy(update={"pipe": pipe})})
        return WithOtherPipe(case, self.exposures, self.method, earlier=self)

    def passing_v(self, limit_v: float) -> float:
        """Returns the greatest voltage that passes under this limit: all of it, or less on a long pipe."""
        return limits.LONG_PIPE_SHARE * limit_v if self.is_long_pipe else limit_v


@dataclass(frozen=True, kw_only=True)
class WithOtherPipe(Induction):
    """A case that differs from an `earlier` one only in its `pipe`, so that the EMF stays."""

    earlier: Induction

    @cached_property
    def in_short_circuit(self) -> dict[Exposure, ShortCircuitVoltage]:
        return self.earlier.in_short_circuit

    @cached_property
    def in_normal_operation(self) -> dict[Exposure, NormalVoltage]:
        return self.earlier.in_normal_operation

    @cached_property
    def on_pipe(self) -> PipeInduction | None:
        pipe = self.case.target.pipe
        return self.earlier.on_pipe.on(pipe) if self.earlier.on_pipe and pipe else None
