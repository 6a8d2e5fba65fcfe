"""What the charts on the page and in the letter agree on."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.core import svg
from apps.core.charts import LINE_COLOURS
from apps.core.language import number
from engine import Report
from engine.ripple.face import Sweep, Trace

BAND, PASSING = "#cfe1f2", "#2e7d52"
REMEDY_NAMES = {
    "detuning": gettext_lazy("Other detuning"),
    "combined_detuning": gettext_lazy("Combined detuning"),
    "blocking_circuit": gettext_lazy("Blocking circuit"),
    "smaller_bank": gettext_lazy("Smaller bank"),
}
_MOST_DECADES = 4


@dataclass(frozen=True)
class Curve:
    name: str
    colour: str
    frequency_hz: list[float]
    values: list[float]


def least_curve(sweep: Sweep, name: str, colour: str) -> Curve:
    return Curve(name, colour, sweep.frequency_hz, scaled(sweep, sweep.least_ohm))


def narrowed(sweep: Sweep, line: Curve) -> Sweep:
    """Its envelope within the line's range of frequencies."""
    kept = [
        n for n, hz in enumerate(sweep.frequency_hz) if line.frequency_hz[0] <= hz <= line.frequency_hz[-1]
    ]
    names = ("frequency_hz", "least_ohm", "greatest_ohm")
    return sweep.model_copy(update={name: [getattr(sweep, name)[n] for n in kept] for name in names})


def remedy_curves(report: Report) -> list[Curve]:
    return [
        Curve(
            str(REMEDY_NAMES[remedy.kind]),
            colour,
            remedy.curve.frequency_hz,
            scaled(sweep, remedy.curve.least_ohm),
        )
        for sweep in report.curves.sweeps[:1]
        for remedy, colour in zip(report.remedies, LINE_COLOURS, strict=False)
        if remedy.curve
    ]


def scaled(sweep: Sweep, ohms: list[float]) -> list[float]:
    """As a factor where the sweep has a base, else in ohms."""
    return [ohm / (sweep.base_ohm or 1) for ohm in ohms]


def value_range(sweep: Sweep, lines: Sequence[Curve] = ()) -> tuple[float, float]:
    """Of the logarithmic axis. Lossless dips and open circuits would otherwise flatten everything else."""
    least, greatest = scaled(sweep, sweep.least_ohm), scaled(sweep, sweep.greatest_ohm)
    if lines:
        least = greatest = [value for line in lines for value in line.values]
    middle = sweep.limit or sorted(least)[len(least) // 2]
    spread = 10 ** (_MOST_DECADES / 2)
    low = max(min(*least, middle), middle / spread)
    high = min(max(*greatest, middle), max(middle, min(least)) * spread)
    return low / 1.5, high * 1.5


def value_title(sweep: Sweep) -> str:
    return _("Impedance in Ω") if sweep.base_ohm is None else factor_title(sweep.view)


def factor_title(view: str) -> str:
    return _("Simplified impedance factor") if view == "simplified" else _("Impedance factor")


def band_name(sweep: Sweep) -> str:
    return _("Enclosure of all states") if sweep.bound else _("All states")


def trace_name(trace: Trace) -> str:
    if trace.ripple_hz is None:
        return _("Everything on")
    return _("Worst state at %(frequency)s Hz") % {"frequency": number(trace.ripple_hz)}


def trace_colour(trace: Trace, index: int) -> str:
    return svg.MUTED if trace.ripple_hz is None else LINE_COLOURS[index % len(LINE_COLOURS)]


def limit_name(limit: float) -> str:
    return _("Limit %(limit)s") % {"limit": number(limit)}


def frequency_ticks(sweep: Sweep) -> list[int]:
    low, high = sweep.frequency_hz[0], sweep.frequency_hz[-1]
    steps = (10, 20, 50) if high / low > 10 else (10, 15, 20, 30, 40, 50, 70)
    within = [step * 10**power for power in range(4) for step in steps if low <= step * 10**power <= high]
    return within if len(within) > 1 else [math.ceil(low), math.floor(high)]


def value_ticks(low: float, high: float) -> list[float]:
    steps = (1, 2, 5) if high / low < 2000 else (1,)
    ticks = (float(f"{step}e{power}") for power in range(-12, 16) for step in steps)
    return [tick for tick in ticks if low <= tick <= high]
