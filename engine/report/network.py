"""What a report says about the buses of a network. It is for the operator's eyes only."""

from typing import Literal

from engine.report.model import ReportModel
from engine.wording import Phrase, phrase, rounded


class Situation(ReportModel):
    """One way in which the network is run: a switching state, a load, and whether other plants act."""

    state: int = 0  # the normal one; the abnormal ones count from 1
    heavy_load: bool = False
    connected: bool = False  # whether approved installations and stepped shunts take their states

    def wording(self) -> Phrase:
        """The load and the switching state, as words to put into a sentence."""
        load = phrase("heavy load") if self.heavy_load else phrase("light load")
        if self.state:
            return phrase("at {load} in abnormal switching state {number}", load=load, number=self.state)
        return phrase("at {load}", load=load)


class AffectedBus(ReportModel):
    """A bus whose level is outside its band, where the installation has a part in that."""

    bus: str
    name: str
    side: Literal["low", "high"]
    newly: bool  # else it was outside its band already
    before_pct: float
    after_pct: float
    limit_pct: float
    situation: Situation

    def wording(self, frequency_hz: float) -> Phrase:
        """A sentence that gives its level without and with the installation."""
        return phrase(
            "Bus {bus}, at {frequency} Hz {situation}: from {before} to {after} % of Un.",
            bus=self.bus,
            frequency=frequency_hz,
            situation=self.situation.wording(),
            before=rounded(self.before_pct),
            after=rounded(self.after_pct, self.limit_pct),
        )


class StateEffect(ReportModel):
    """What an abnormal switching state does to the network."""

    name: str
    cut_off: list[str]  # the buses that the transmitter serves in the normal state, but not in this one
    idle: list[str]  # its entries that change nothing


class SituationLevels(ReportModel):
    """The level at each served bus in one situation, in % of the nominal voltage.

    `least_pct` and `greatest_pct` are the extremes over the installation's operating states.
    """

    situation: Situation
    buses: list[str]
    before_pct: list[float]  # the least without the installation
    least_pct: list[float]
    greatest_pct: list[float]
    current_a: float | None  # the transmitter's, without the installation
    change_a: float  # the most by which the installation changes it


class NetworkLevels(ReportModel):
    """What the installation does to the signal in the whole network, at one ripple frequency."""

    frequency_hz: float
    exact: bool  # else the least and greatest levels are bounds
    affected: list[AffectedBus]
    situations: list[SituationLevels]
    is_settled: bool = True  # else situations are missing, since no bound on them was found
    states: list[StateEffect] = []  # the abnormal ones, in their order
    unserved_in: list[str] = []  # the names of those in which the transmitter does not serve the applicant
    doubts: list[Phrase] = []  # why the model may differ from the grid
