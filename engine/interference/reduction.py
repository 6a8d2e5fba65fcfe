"""Reduction factors along a source and a target (SfB TE 1 (2024), 2.3 and table 3-1).

An earthed conductor near either line carries an induced current that opposes the source's. Its reduction
factor is the share of the voltage that remains.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple, assert_never

import numpy as np

from engine.arrays import Floats, Indices
from engine.case.interference.guide_values import (
    EARTH_WIRES,
    ENVIRONMENTS,
    RAILS,
    SHEATHS,
    is_railway_frequency,
)
from engine.case.interference.lines import Source, SourceReduction, Target, TargetReduction

NEAR_KM = 3  # from a feeding station or a short circuit, within which rails and earth wires screen better
STATION_END_EFFECT = 0.8  # on an earth wire's factor, that near to a station

# Which factors of the source hold. `near` is within `NEAR_KM`, and `far` is beyond it. In `balanced`
# three-phase operation, earth wire and power sheath carry no return current, and reduce nothing.
Regime = Literal["far", "near", "balanced"]

_SourceFactor = Literal["earth_wire", "rails", "power_sheath"]
_TargetFactor = Literal["sheath", "environment"]


@dataclass(frozen=True)
class Screening:
    """Changes to the factors that the case gives. The defaults change nothing."""

    sheath: float | None = None  # a sheath's factor that holds wherever the case's own is no better
    conductor: float = 1  # the factor of a further earthed conductor beside the target
    steel_counts: bool = True  # False leaves out a steel sheath, whose factor depends on its voltage
    sheath_counts: bool = True  # False leaves out every sheath that the case gives
    end_effect: float = 1  # a further factor on the source's side, in a double earth fault


class Factors(NamedTuple):
    """The three factors of table 3-1, each with one entry for each place."""

    source: Floats  # earth wire × rails × sheath of the power cable
    sheath: Floats
    environment: Floats

    @property
    def product(self) -> Floats:
        """The three factors multiplied (eq. 11)."""
        return self.source * self.sheath * self.environment

    @property
    def reciprocal(self) -> Floats:
        """The reciprocal of the sum of their reciprocals, which table 3-1 sets beside the product."""
        return 1 / (1 / self.source + 1 / self.sheath + 1 / self.environment)

    @property
    def used(self) -> Floats:
        """The larger of the two, as in table 3-1."""
        return np.asarray(np.maximum(self.product, self.reciprocal))


@dataclass(frozen=True)
class FactorPlaces:
    """The places at which factors are wanted, each by its kilometre on both lines.

    A typed section's own factor goes before that of a stretch, and a stretch's before that of the whole line.
    """

    source: Source
    target: Target
    source_km: Floats
    target_km: Floats
    section: Indices | None = None  # the typed section in which each place lies

    def factors(self, regime: Regime, screening: Screening) -> Factors:
        """Returns the factors at each place."""
        return Factors(
            source=self._source_factor(regime) * screening.end_effect,
            sheath=self._sheath_factor(screening),
            environment=self._along_target("environment", lambda name: ENVIRONMENTS[name].value),
        )

    def _sheath_factor(self, screening: Screening) -> Floats:
        def guide_value(name: str) -> float:
            if name == "corrugated_steel" and not screening.steel_counts:
                return 1
            if is_railway_frequency(self.source.frequency_hz):
                return SHEATHS[name].at_16_7_hz
            return SHEATHS[name].value

        if screening.sheath_counts:
            sheath = self._along_target("sheath", guide_value)
        else:
            sheath = np.ones(len(self.target_km))
        if screening.sheath is not None:
            sheath = np.minimum(sheath, screening.sheath)
        # Conductors side by side share one induced current, so their factors do not multiply.
        return 1 / (1 / sheath + 1 / screening.conductor - 1)

    def _source_factor(self, regime: Regime) -> Floats:
        match regime:
            case "balanced":
                return self._rails_factor(is_near=False)
            case "far" | "near":
                is_near = regime == "near"
                power_sheath = self._along_source("power_sheath", float)
                return self._earth_wire_factor(is_near) * self._rails_factor(is_near) * power_sheath
            case _:
                assert_never(regime)

    def _rails_factor(self, is_near: bool) -> Floats:
        """Returns the factor of the rails (table 2-5), with that of a return conductor (table 2-8)."""

        def guide_value(name: str) -> float:
            rails = RAILS[name]
            if is_near and self.source.is_railway:
                return rails.near
            if self.source.return_conductor and rails.return_conductor:
                return rails.value * rails.return_conductor
            return rails.value

        return self._along_source("rails", guide_value)

    def _earth_wire_factor(self, is_near: bool) -> Floats:
        """Returns the factor of the earth wire (table 2-6), with that of a second line (eq. 13)."""
        wire = self._along_source("earth_wire", _earth_wire_guide_value)
        if is_near and self.source.station_end_effect:
            wire = np.where(wire < 1, wire * STATION_END_EFFECT, wire)
        if self.source.second_line:
            second = self.source.second_line.earth_wire
            wire = wire * math.sqrt(_earth_wire_guide_value(second) if isinstance(second, str) else second)
        return wire

    def _along_source(self, field: _SourceFactor, guide_value: Callable[[str], float]) -> Floats:
        return self._along(self.source, self.source_km, field, guide_value)

    def _along_target(self, field: _TargetFactor, guide_value: Callable[[str], float]) -> Floats:
        return self._along(self.target, self.target_km, field, guide_value)

    def _along(
        self, line: Source | Target, km: Floats, field: str, guide_value: Callable[[str], float]
    ) -> Floats:
        """Returns one factor at each place, which is 1 where none is given."""

        def given_in(reduction: SourceReduction | TargetReduction | None) -> float:
            """Returns the factor as a number, or NaN if it is not given."""
            given = None if reduction is None else getattr(reduction, field)
            if given is None:
                return math.nan
            return guide_value(given) if isinstance(given, str) else float(given)

        of_line = given_in(line.reduction)
        factors = np.full(len(km), 1.0 if math.isnan(of_line) else of_line, dtype=np.float64)
        for stretch in line.stretches:
            of_stretch = given_in(stretch)
            if not math.isnan(of_stretch):
                factors[(stretch.from_km <= km) & (km < stretch.to_km)] = of_stretch
        if self.section is None:
            return factors
        by_section = np.array([given_in(section.reduction) for section in self.source.sections or ()])
        of_section = by_section[self.section]
        return np.where(np.isnan(of_section), factors, of_section)


def _earth_wire_guide_value(name: str) -> float:
    return EARTH_WIRES[name].value
