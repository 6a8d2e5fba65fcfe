"""What the charts on the page and in the letter agree on."""

from django.utils.translation import gettext as _

from apps.core.language import number
from engine.report import Sweep, Trace

BAND = "#cfe1f2"
TRACE_COLOURS = ("#0b5fa5", "#7a3e9d", "#0a7d6c", "#a35c00")
FULL_COLOUR = "#5b6b7c"
_MOST_DECADES = 4


def scaled(sweep: Sweep, ohms: list[float]) -> list[float]:
    """As a factor where the sweep has a base, else in ohms."""
    return [float(f"{ohm / (sweep.base_ohm or 1):.5g}") for ohm in ohms]


def value_range(sweep: Sweep) -> tuple[float, float]:
    """Of the logarithmic axis. Lossless dips and open circuits would otherwise flatten everything else."""
    least, greatest = scaled(sweep, sweep.least_ohm), scaled(sweep, sweep.greatest_ohm)
    middle = sweep.limit or sorted(least)[len(least) // 2]
    spread = 10 ** (_MOST_DECADES / 2)
    low = max(min(*least, middle), middle / spread)
    high = min(max(*greatest, middle), max(middle, min(least)) * spread)
    return low / 1.5, high * 1.5


def value_title(sweep: Sweep) -> str:
    if sweep.base_ohm is None:
        return _("Impedance in Ω")
    return _("Simplified impedance factor") if sweep.view == "simplified" else _("Impedance factor")


def band_name(sweep: Sweep) -> str:
    return _("Enclosure of all states") if sweep.bound else _("All states")


def trace_name(trace: Trace) -> str:
    if trace.ripple_hz is None:
        return _("Everything on")
    return _("Worst state at %(frequency)s Hz") % {"frequency": number(trace.ripple_hz)}


def trace_colour(trace: Trace, index: int) -> str:
    return FULL_COLOUR if trace.ripple_hz is None else TRACE_COLOURS[index % len(TRACE_COLOURS)]


def limit_name(limit: float) -> str:
    return _("Limit %(limit)s") % {"limit": number(limit)}


def frequency_ticks(sweep: Sweep) -> list[int]:
    ticks = (10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000)
    return [tick for tick in ticks if sweep.frequency_hz[0] <= tick <= sweep.frequency_hz[-1]]


def value_ticks(low: float, high: float) -> list[float]:
    steps = (1, 2, 5) if high / low < 2000 else (1,)
    ticks = (float(f"{step}e{power}") for power in range(-12, 16) for step in steps)
    return [tick for tick in ticks if low <= tick <= high]
