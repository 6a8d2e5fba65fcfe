"""The tap changers of pandapower's transformers, as its load flow applies them, but without phase shift."""

import cmath
import math

from engine.case.fields import Span
from engine.readers.networks import usual_ranges as usual
from engine.readers.networks.mains import MainsBuilder
from engine.readers.networks.pandapower.export import ExportRow
from engine.wording import phrase

_CHANGING_THE_RATIO = ("Ratio", "Symmetrical")
_POSSIBLE_FACTOR = Span(0.5, 1.5)


class TapReader:
    """Reads by which factor a tap changes its winding's voltage. A tap that is not applied is a doubt."""

    def __init__(self, mains: MainsBuilder, *, is_before_version_3: bool) -> None:
        self.mains = mains
        self.is_before_version_3 = is_before_version_3

    def of_two_windings(self, row: ExportRow) -> dict[str, float]:
        """Returns the factors of `hv` and `lv`. Such a transformer may have two tap changers."""
        factors = {"hv": 1.0, "lv": 1.0}
        for tap in ("tap", "tap2"):
            self._apply(row, tap, factors)
        return factors

    def of_three_windings(self, row: ExportRow) -> dict[str, tuple[float, float]]:
        """Returns for `hv`, `mv` and `lv` the factors at the winding's bus and at the star point."""
        factors = {"hv": 1.0, "mv": 1.0, "lv": 1.0}
        self._apply(row, "tap", factors)
        if not row.value("tap_at_star_point"):
            return {side: (factor, 1) for side, factor in factors.items()}
        if not row.has("tap_step_degree") and set(factors.values()) != {1}:
            # pandapower's arithmetic loses such a tap, so the file's author has never seen it act.
            self._doubt_unapplied(row, "tap_step_degree")
            return dict.fromkeys(factors, (1, 1))
        return {side: (1, 1 / factor) for side, factor in factors.items()}

    def _apply(self, row: ExportRow, tap: str, factors: dict[str, float]) -> None:
        """Multiplies the factor of the side at which the tap changer with this prefix stands."""
        steps = self._steps_from_neutral(row, tap)
        if not steps:
            return
        side = str(row.value(f"{tap}_side"))
        step_pct = self.mains.number(row, f"{tap}_step_percent")
        if not self._changes_the_ratio(row, tap):
            self._doubt_unapplied(row, f"{tap}_changer_type")
        elif side not in factors:
            self._doubt_unapplied(row, f"{tap}_side")
        elif step_pct is None:
            self._doubt_unapplied(row, f"{tap}_step_percent")
        else:
            factors[side] *= self._factor(row, tap, steps, step_pct)

    def _steps_from_neutral(self, row: ExportRow, tap: str) -> float:
        position = self.mains.number(row, f"{tap}_pos")
        if position is None:
            return 0
        neutral = self.mains.number(row, f"{tap}_neutral")
        if neutral is None:
            if position:
                self._doubt_unapplied(row, f"{tap}_neutral")
            return 0
        ends = [row.plain_number(f"{tap}_{end}") for end in ("min", "max")]
        low, high = (position if end is None else end for end in ends)
        is_reversed = None not in ends and high < low
        if not (high <= position <= low if is_reversed else low <= position <= high):
            self.mains.doubt(row, phrase("The tap stands outside its range."), f"{tap}_pos")
        return position - neutral

    def _changes_the_ratio(self, row: ExportRow, tap: str) -> bool:
        if f"{tap}_changer_type" in row.values:
            return row.value(f"{tap}_changer_type") in _CHANGING_THE_RATIO
        # Earlier versions had no types, and marked the changers that only shift the phase.
        is_old = self.is_before_version_3 or f"{tap}_phase_shifter" in row.values
        return is_old and not row.value(f"{tap}_phase_shifter")

    def _factor(self, row: ExportRow, tap: str, steps: float, step_pct: float) -> float:
        self.mains.is_usual(row, f"{tap}_step_percent", abs(step_pct), usual.TAP_STEP_PCT)
        degrees = self.mains.number(row, f"{tap}_step_degree") or 0
        if degrees % 180:
            wording = phrase("This tap shifts the phase, which the load flow leaves out.")
            self.mains.doubt(row, wording, f"{tap}_step_degree")
        factor = abs(1 + cmath.rect(steps * step_pct / 100, math.radians(degrees)))
        if 100 * (factor - 1) not in usual.TAP_PCT:
            wording = phrase("This tap changes the voltage by more than {most} %.", most=usual.TAP_PCT.high)
            self.mains.doubt(row, wording, f"{tap}_pos")
        return factor if factor in _POSSIBLE_FACTOR else 1

    def _doubt_unapplied(self, row: ExportRow, column: str) -> None:
        wording = phrase("The tap is off its neutral position, but this value keeps it from being applied.")
        self.mains.doubt(row, wording, column)
