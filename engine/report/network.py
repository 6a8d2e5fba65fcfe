"""What a report says about the buses of a network. It is for the operator's eyes only."""

from typing import Literal

from engine.report.model import ReportModel
from engine.wording import Phrase, phrase, rounded


class Situation(ReportModel):
    state: int = 0  # the normal one; the abnormal ones count from 1
    heavy_load: bool = False
    connected: bool = False  # whether approved installations and stepped shunts take their states

    def wording(self) -> Phrase:
        load = phrase("heavy load") if self.heavy_load else phrase("light load")
        if self.state:
            return phrase("at {load} in abnormal switching state {number}", load=load, number=self.state)
        return phrase("at {load}", load=load)


class AffectedBus(ReportModel):
    bus: str
    name: str
    side: Literal["low", "high"]
    newly: bool  # else it was outside its band already
    before_pct: float
    after_pct: float
    limit_pct: float
    situation: Situation

    def wording(self, frequency_hz: float) -> Phrase:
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
    situation: Situation
    buses: list[str]
    before_pct: list[float]  # the least without the installation
    least_pct: list[float]
    greatest_pct: list[float]
    current_a: float | None  # the transmitter's, without the installation
    change_a: float


class NetworkLevels(ReportModel):
    frequency_hz: float
    exact: bool  # else the least and greatest levels are bounds
    affected: list[AffectedBus]
    situations: list[SituationLevels]
    is_settled: bool = True  # else situations are missing, since no bound on them was found
    states: list[StateEffect] = []  # the abnormal ones, in their order
    unserved_in: list[str] = []  # the names of those in which the transmitter does not serve the applicant
    doubts: list[Phrase] = []  # why the model may differ from the grid
