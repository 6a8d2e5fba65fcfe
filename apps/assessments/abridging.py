"""Reports whose lists of buses are too long for a request to read.

With 200,000 buses they take 12 MB for each switching state and frequency. Such a report is stored abridged to
what pages show of these lists. The verdict, the findings, the remedies and all else in it are whole.
"""

import json

from apps.case_forms.paths import Document
from engine import Report
from engine.report.face import NetworkLevels, StateEffect

MOST_LEVELS = 50_000  # of a report that is stored in one piece: each bus counts once in each situation
LISTED_AFFECTED = 50
LISTED_CUT_OFF = 300


class AbridgedState(StateEffect):
    """A switching state with only the first of the buses that it cuts off."""

    cut_off_count: int


class AbridgedLevels(NetworkLevels):
    """The levels at one frequency with only the worst of the affected buses, and with no situation."""

    affected_count: int
    states: list[AbridgedState] = []  # type: ignore[assignment]


class AbridgedReport(Report):
    """A report with abridged levels. `Calculation.whole_report_of` gives the engine's."""

    network: list[AbridgedLevels]  # type: ignore[assignment]


def has_long_lists(report: Report) -> bool:
    """Whether the report is to be stored abridged."""
    situations = (each for levels in report.network or () for each in levels.situations)
    return sum(len(each.buses) for each in situations) > MOST_LEVELS


def abridged(network: list[Document]) -> list[Document]:
    """The `network` of a report's document, as that of an `AbridgedReport`."""
    return [
        {
            **levels,
            "situations": [],
            "affected": levels["affected"][:LISTED_AFFECTED],
            "affected_count": len(levels["affected"]),
            "states": [
                {**each, "cut_off": each["cut_off"][:LISTED_CUT_OFF], "cut_off_count": len(each["cut_off"])}
                for each in levels["states"]
            ],
        }
        for levels in network
    ]


def as_text(network: list[Document]) -> bytes:
    """The `network` of a report's document, letter for letter as the API writes JSON."""
    text = json.dumps(network, ensure_ascii=False, separators=(",", ":"))
    return text.replace("\u2028", "\\u2028").replace("\u2029", "\\u2029").encode()
