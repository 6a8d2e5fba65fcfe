"""Reports with lists that are too long for a request to read: those of buses, or of a route's sections.

With 200,000 buses they take 12 MB for each switching state and frequency, and twelve routes can have a
million sections. Such a report is stored abridged to what pages and letters show of these lists. The verdict,
the findings, the remedies and all else in it are whole.
"""

import json
from typing import Any

import numpy as np

from apps.case_forms.paths import Document
from apps.core.routes import with_replaced
from engine import Report
from engine.report.face import Curves, NetworkLevels, SectionTable, SourceCurves, StateEffect

# Of a report that is stored in one piece. Each bus counts once in each situation.
MOST_LEVELS = 50_000
MOST_SECTIONS = 20_000
LISTED_AFFECTED = 50
LISTED_CUT_OFF = 300
LISTED_SECTIONS = 60  # of each source


class AbridgedState(StateEffect):
    """A switching state with only the first of the buses that it cuts off."""

    cut_off_count: int


class AbridgedLevels(NetworkLevels):
    """The levels at one frequency with only the worst of the affected buses, and with no situation."""

    affected_count: int
    states: list[AbridgedState] = []  # type: ignore[assignment]


class AbridgedTable(SectionTable):
    """The sections that contribute most, in their order along the target."""

    section_count: int
    running_v_per_ka: list[float]  # the sum of all sections up to each of these


class AbridgedSource(SourceCurves):
    table: AbridgedTable


class AbridgedCurves(Curves):
    sources: list[AbridgedSource] = []  # type: ignore[assignment]


class AbridgedReport(Report):
    """A report with abridged lists. `Calculation.whole_report_of` gives the engine's."""

    network: list[AbridgedLevels] | None = None  # type: ignore[assignment]
    curves: AbridgedCurves


def has_long_lists(report: Report) -> bool:
    """Whether the report is to be stored abridged."""
    situations = (each for levels in report.network or () for each in levels.situations)
    level_count = sum(len(each.buses) for each in situations)
    section_count = sum(len(source.table.at_km) for source in report.curves.sources)
    return level_count > MOST_LEVELS or section_count > MOST_SECTIONS


def long_lists_of(document: Document) -> list[Document]:
    """The part of a report's document that is abridged. No report has both a network and sources."""
    lists: list[Document] = document["network"] if "network" in document else document["curves"]["sources"]
    return lists


def with_lists(document: Document, lists: Any) -> Document:
    """A report's document with something else in place of its `long_lists_of`."""
    path = ("network",) if "network" in document else ("curves", "sources")
    changed: Document = with_replaced(document, path, lists)
    return changed


def abridged(document: Document) -> Document:
    """A report's document as that of an `AbridgedReport`."""
    abridge = _abridged_levels if "network" in document else _abridged_source
    return with_lists(document, [abridge(each) for each in long_lists_of(document)])


def greatest_sections(v_per_ka: list[float], count: int) -> list[int]:
    """The rows of this many sections that contribute most, in their order along the target."""
    greatest_first = np.argsort(-np.abs(v_per_ka), kind="stable")
    return sorted(greatest_first[:count].tolist())


def as_text(lists: list[Document]) -> bytes:
    """A part of a report's document, letter for letter as the API writes JSON."""
    text = json.dumps(lists, ensure_ascii=False, separators=(",", ":"))
    return text.replace("\u2028", "\\u2028").replace("\u2029", "\\u2029").encode()


def _abridged_levels(levels: Document) -> Document:
    return {
        **levels,
        "situations": [],
        "affected": levels["affected"][:LISTED_AFFECTED],
        "affected_count": len(levels["affected"]),
        "states": [
            {**each, "cut_off": each["cut_off"][:LISTED_CUT_OFF], "cut_off_count": len(each["cut_off"])}
            for each in levels["states"]
        ],
    }


def _abridged_source(source: Document) -> Document:
    table = source["table"]
    v_per_ka = table["v_per_ka"]
    rows = greatest_sections(v_per_ka, LISTED_SECTIONS)
    columns = {name: [each[row] for row in rows] for name, each in table.items() if isinstance(each, list)}
    counts = {"section_count": len(v_per_ka), "running_v_per_ka": np.cumsum(v_per_ka)[rows].tolist()}
    return {**source, "table": table | columns | counts}
