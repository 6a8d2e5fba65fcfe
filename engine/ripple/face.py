"""What the apps may use of `engine.ripple`. None of it is part of the public surface."""

from engine.report.ripple import DetuningRegion, StateRanking, Sweep, Trace
from engine.ripple.findings import at_each_frequency, findings_of
from engine.ripple.network_limits import band_for_banks
from engine.ripple.rulebooks import RULEBOOKS
from engine.ripple.titles import TITLES

__all__ = [
    "RULEBOOKS",
    "TITLES",
    "DetuningRegion",
    "StateRanking",
    "Sweep",
    "Trace",
    "at_each_frequency",
    "band_for_banks",
    "findings_of",
]
