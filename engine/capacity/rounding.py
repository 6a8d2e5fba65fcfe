"""Rounding a power down to what people are told."""

from decimal import ROUND_FLOOR, Decimal


def offered_kw(kw: float) -> float:
    """Returns a power rounded down to two digits, or to three from 100 on.

    So 7.93 gives 7.9, 19.8 gives 19, and 1677 gives 1670.
    """
    # Twelve digits drop the noise of arithmetic, which would turn 7.9 into 7.8.
    exact = Decimal(f"{kw:.12g}")
    digits = 2 if kw < 100 else 3
    step = Decimal(10) ** max(exact.adjusted() + 1 - digits, -2)
    return float((exact / step).to_integral_value(ROUND_FLOOR) * step)
