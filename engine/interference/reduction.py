"""Reduction factors along a source and a target (SfB TE 1 (2024), 2.3 and table 3-1)."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from engine.arrays import Floats, Indices
from engine.case.interference.guide_values import (
    EARTH_WIRES,
    ENVIRONMENTS,
    RAILS,
    SHEATHS,
    is_railway_frequency,
)
from engine.case.interference.lines import Source, Target

NEAR_KM = 3
STATION_END_EFFECT = 0.8

# `near` is within 3 km of a feeding station or of the fault. In `balanced` three-phase operation, earth
# wire and power sheath carry no return current, and reduce nothing.
Regime = Literal["far", "near", "balanced"]


def combined(source: Floats, sheath: Floats, environment: Floats) -> tuple[Floats, Floats]:
    """The product (eq. 11), and the reciprocal sum that table 3-1 sets beside it. The larger is used."""
    return source * sheath * environment, 1 / (1 / source + 1 / sheath + 1 / environment)


@dataclass(frozen=True)
class Screening:
    """A sheath in place of the case's, or a further conductor beside it."""

    sheath: float | None = None
    conductor: float = 1
    steel_counts: bool = True
    sheath_counts: bool = True
    end_effect: float = 1


@dataclass(frozen=True)
class Layers:
    """Places at which factors are wanted. A section's go before a stretch's, and those before the line's."""

    source: Source
    target: Target
    source_km: Floats
    target_km: Floats
    section: Indices | None = None

    def factors(self, regime: Regime, screening: Screening) -> tuple[Floats, Floats, Floats]:
        low = is_railway_frequency(self.source.frequency_hz)

        def sheath_of(name: str) -> float:
            counts = screening.steel_counts or name != "corrugated_steel"
            return 1 if not counts else SHEATHS[name].at_16_7_hz if low else SHEATHS[name].value

        sheath = (
            self._resolved("sheath", sheath_of) if screening.sheath_counts else np.ones(len(self.target_km))
        )
        sheath = sheath if screening.sheath is None else np.minimum(sheath, screening.sheath)
        # Conductors side by side share one induced current, so their factors do not multiply.
        sheath = 1 / (1 / sheath + 1 / screening.conductor - 1)
        environment = self._resolved("environment", lambda name: ENVIRONMENTS[name].value)
        return self._of_source(regime) * screening.end_effect, sheath, environment

    def used(self, regime: Regime, screening: Screening) -> Floats:
        return np.asarray(np.maximum(*combined(*self.factors(regime, screening))))

    def _of_source(self, regime: Regime) -> Floats:
        source = self.source

        def rails_of(name: str) -> float:
            if source.type == "railway" and regime == "near":
                return RAILS[name].near
            return RAILS[name].value * ((source.return_conductor and RAILS[name].return_conductor) or 1)

        rails = self._resolved("rails", rails_of)
        if regime == "balanced":
            return rails
        wire = self._resolved("earth_wire", lambda name: EARTH_WIRES[name].value)
        if regime == "near" and source.station_end_effect:
            wire = np.where(wire < 1, wire * STATION_END_EFFECT, wire)
        if source.second_line:
            second = source.second_line.earth_wire
            wire = wire * math.sqrt(
                EARTH_WIRES[second].value if isinstance(second, str) else second
            )  # eq. 13
        return wire * rails * self._resolved("power_sheath", float)

    def _resolved(self, name: str, guide: Callable[[str], float]) -> Floats:
        def value(holder: Any) -> float:
            given = getattr(holder, name, None)
            return np.nan if given is None else guide(given) if isinstance(given, str) else float(given)

        of_target = name in ("sheath", "environment")
        line, km = (self.target, self.target_km) if of_target else (self.source, self.source_km)
        values = np.full(len(km), np.nan_to_num(value(line.reduction), nan=1), dtype=np.float64)
        stretches: Sequence[Any] = line.stretches
        for stretch in stretches:
            if not math.isnan(value(stretch)):
                values[(stretch.from_km <= km) & (km < stretch.to_km)] = value(stretch)
        if self.section is not None:
            own = np.array([value(each.reduction) for each in self.source.sections or ()])[self.section]
            values = np.where(np.isnan(own), values, own)
        return values
