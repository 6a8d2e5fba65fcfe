"""A resonance, as a report lists it beside a curve."""

from typing import Literal

from engine.report.model import ReportModel


class Resonance(ReportModel):
    """A dip (`series`) or a peak (`parallel`) of the impedance over the frequency."""

    kind: Literal["series", "parallel"]
    frequency_hz: float
    impedance_ohm: float
