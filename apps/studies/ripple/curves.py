"""What the charts on the page and in the letter agree on."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, assert_never

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.core import svg
from apps.core.charts import LINE_COLOURS
from apps.core.language import number
from engine import Report
from engine.ripple.face import Sweep, Trace

BAND = "#cfe1f2"  # the colour of the area between the least and the greatest value
PASSING = "#2e7d52"
REMEDY_NAMES = {
    "detuning": gettext_lazy("Other detuning"),
    "combined_detuning": gettext_lazy("Combined detuning"),
    "blocking_circuit": gettext_lazy("Blocking circuit"),
    "smaller_bank": gettext_lazy("Smaller bank"),
}
_MOST_DECADES = 4


@dataclass(frozen=True)
class Curve:
    """A line in a chart against frequency. Its values are `scaled` already."""

    name: str
    colour: str
    frequency_hz: list[float]
    values: list[float]


def least_curve(sweep: Sweep, name: str, colour: str) -> Curve:
    """The sweep's least impedance over all operating states."""
    return Curve(name, colour, sweep.frequency_hz, scaled(sweep, sweep.least_ohm))


def narrowed(sweep: Sweep, curve: Curve) -> Sweep:
    """The sweep with its least and greatest impedance cut to the curve's range of frequencies."""
    return between(sweep, curve.frequency_hz[0], curve.frequency_hz[-1])


def between(sweep: Sweep, low_hz: float, high_hz: float) -> Sweep:
    """The sweep with its least and greatest impedance cut to these frequencies."""
    kept = [index for index, hz in enumerate(sweep.frequency_hz) if low_hz <= hz <= high_hz]
    names = ("frequency_hz", "least_ohm", "greatest_ohm")
    return sweep.model_copy(update={name: [getattr(sweep, name)[index] for index in kept] for name in names})


def remedy_curves(report: Report) -> list[Curve]:
    """The least impedance with each remedy, on the scale of the report's first sweep."""
    if not report.curves.sweeps:
        return []
    sweep = report.curves.sweeps[0]
    return [
        Curve(
            name=str(REMEDY_NAMES[remedy.kind]),
            colour=colour,
            frequency_hz=remedy.curve.frequency_hz,
            values=scaled(sweep, remedy.curve.least_ohm),
        )
        for remedy, colour in zip(report.remedies, LINE_COLOURS, strict=False)
        if remedy.curve
    ]


def scaled(sweep: Sweep, ohms: list[float]) -> list[float]:
    """Impedances as factors where a factor applies, and else in ohms."""
    divisor = divisor_ohm(sweep)
    return [ohm / divisor for ohm in ohms]


def shows_factor(sweep: Sweep) -> bool:
    """Whether a factor applies. None does in low voltage, to exempt generation or at a busbar."""
    return sweep.base_ohm is not None and sweep.limit is not None


def divisor_ohm(sweep: Sweep) -> float:
    """What an impedance is divided by to give the value that is drawn."""
    return sweep.base_ohm if sweep.base_ohm and shows_factor(sweep) else 1


def value_range(sweep: Sweep, lines: Sequence[Curve] = ()) -> tuple[float, float]:
    """The ends of the logarithmic axis, for these curves or else for the sweep's band.

    It reaches only a few decades from the limit or the median, since lossless dips and open circuits would
    otherwise flatten everything else.
    """
    least, greatest = scaled(sweep, sweep.least_ohm), scaled(sweep, sweep.greatest_ohm)
    if lines:
        least = greatest = [value for line in lines for value in line.values]
    middle = sweep.limit or sorted(least)[len(least) // 2]
    spread = 10 ** (_MOST_DECADES / 2)
    low = max(min(*least, middle), middle / spread)
    high = min(max(*greatest, middle), max(middle, min(least)) * spread)
    return low / 1.5, high * 1.5


def value_title(sweep: Sweep) -> str:
    """The title of the axis that shows `scaled` values."""
    return factor_title(sweep.view) if shows_factor(sweep) else _("Impedance in Ω")


def factor_title(view: Literal["connection_point", "simplified", "busbar"]) -> str:
    """The name of the factor in this view."""
    match view:
        case "simplified":
            return _("Simplified impedance factor")
        case "connection_point" | "busbar":
            return _("Impedance factor")
        case _:
            assert_never(view)


def band_name(sweep: Sweep) -> str:
    """The band's name in the legend, which says if it is only a bound on the states."""
    return _("Enclosure of all states") if sweep.bound else _("All states")


def trace_name(trace: Trace) -> str:
    """The name of a traced state in the legend."""
    if trace.ripple_hz is None:
        return _("Everything on")
    return _("Worst state at %(frequency)s Hz") % {"frequency": number(trace.ripple_hz)}


def trace_colour(trace: Trace, index: int) -> str:
    """A colour of its own for each worst state, and grey for the state with everything on."""
    return svg.MUTED if trace.ripple_hz is None else LINE_COLOURS[index % len(LINE_COLOURS)]


def limit_name(limit: float) -> str:
    """The name of the limit's line in the legend."""
    return _("Limit %(limit)s") % {"limit": number(limit)}


def frequency_ticks(sweep: Sweep) -> list[int]:
    """Round frequencies in Hz within the sweep, or its two ends if there are too few."""
    low, high = sweep.frequency_hz[0], sweep.frequency_hz[-1]
    steps = (10, 20, 50) if high / low > 10 else (10, 15, 20, 30, 40, 50, 70)
    within = [step * 10**power for power in range(4) for step in steps if low <= step * 10**power <= high]
    return within if len(within) > 1 else [math.ceil(low), math.floor(high)]


def value_ticks(low: float, high: float) -> list[float]:
    """The ticks of a logarithmic axis: 1, 2 and 5 in each decade, or only 1 if there are many decades."""
    steps = (1, 2, 5) if high / low < 2000 else (1,)
    ticks = (float(f"{step}e{power}") for power in range(-12, 16) for step in steps)
    return [tick for tick in ticks if low <= tick <= high]
