"""Which three columns of a recording hold the signal. Where their names leave it open, the user is asked."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from engine.case.faults import CaseError, quoted
from engine.readers.recordings import words
from engine.readers.recordings.column_names import ColumnQuantity, Meaning, meanings_of
from engine.readers.recordings.header_rows import RecorderColumn
from engine.readers.recordings.layout import Layout
from engine.readers.recordings.phases import Connection
from engine.readers.text import folded, refuse_file
from engine.wording import phrase

_THREE_NUMBERS = re.compile(r"(\d{1,4})[,; ]+(\d{1,4})[,; ]+(\d{1,4})", re.ASCII)
_MOST_LISTED = 8

_Read = tuple[RecorderColumn, Meaning]


@dataclass(frozen=True)
class PhaseColumns:
    """Three columns in the order of their phases, with what their names mean."""

    columns: tuple[RecorderColumn, ...]
    meanings: tuple[Meaning, ...]
    is_chosen: bool = False  # the user has said that these hold the signal

    @property
    def quantity(self) -> ColumnQuantity:
        quantities = {each.quantity for each in self.meanings}
        return quantities.pop() if len(quantities) == 1 else ColumnQuantity.UNKNOWN

    @property
    def connection(self) -> Connection | None:
        connections = {each.connection for each in self.meanings}
        return connections.pop() if len(connections) == 1 else None

    @property
    def numbers(self) -> list[int]:
        """The columns' places as the user counts them, from 1."""
        return [each.index + 1 for each in self.columns]

    @property
    def label(self) -> str:
        return f"{', '.join(map(str, self.numbers))} ({self.columns[0].name[:80] or '–'} …)"


def signal_columns(layout: Layout, wanted: str, ripple_hz: Sequence[float]) -> PhaseColumns:
    """`wanted` is empty, or words that the columns' names hold, or the columns' three numbers."""
    if numbers := _THREE_NUMBERS.fullmatch(wanted):
        return _numbered(layout.columns, [int(each) for each in numbers.groups()], ripple_hz)
    columns = _holding(layout.columns, folded(wanted))
    if wanted and not columns:
        raise refuse_file(phrase("No column's name holds {text}.", text=quoted(wanted)))
    read = {column: meanings_of(column.cells, ripple_hz) for column in columns}
    sets = list(_sets_of_phases(read))
    signals = [each for each in sets if each.quantity == ColumnQuantity.SIGNAL]
    if len(signals) == 1:
        return signals[0]
    voltages = [each for each in sets if each.quantity != ColumnQuantity.CURRENT]
    if len(voltages) == 1:
        only = voltages[0]
        if only.quantity == ColumnQuantity.UNNAMED:
            if not _hints_at_another_quantity(only, read, layout.remarks):
                return only
        # A word such as `H21` chooses a quantity. One such as `max` does not.
        elif meanings_of([wanted], ripple_hz)[-1].quantity == only.quantity:
            return PhaseColumns(only.columns, only.meanings, is_chosen=True)
    raise _which_columns(signals or sets, columns)


def _numbered(columns: list[RecorderColumn], numbers: list[int], ripple_hz: Sequence[float]) -> PhaseColumns:
    by_number = {each.index + 1: each for each in columns}
    if len(set(numbers) & by_number.keys()) < 3:
        wording = phrase(
            "{numbers} are not three columns of readings. Count all columns from the left, starting at 1.",
            numbers=", ".join(map(str, numbers)),
        )
        raise refuse_file(wording)
    read = {by_number[each]: meanings_of(by_number[each].cells, ripple_hz) for each in numbers}
    # Names that form no set were not understood, so their phases cannot be trusted either.
    alone = PhaseColumns(tuple(read), tuple(replace(each[-1], connection=None) for each in read.values()))
    found = next(_sets_of_phases(read), alone)
    return PhaseColumns(found.columns, found.meanings, is_chosen=True)


def _holding(columns: list[RecorderColumn], wanted: str) -> list[RecorderColumn]:
    """Those with the text as whole words, so that `H2` is not `H21`; else in any way; else in any order."""
    names = {column: folded(" ".join(column.cells)) for column in columns}
    whole = re.compile(rf"(?<![a-z0-9]){re.escape(wanted)}(?![a-z0-9])" if wanted else "")
    return (
        [column for column, name in names.items() if whole.search(name)]
        or [column for column, name in names.items() if wanted in name]
        or [column for column, name in names.items() if all(word in name for word in wanted.split())]
    )


def _sets_of_phases(read: dict[RecorderColumn, list[Meaning]]) -> Iterator[PhaseColumns]:
    """Columns whose names differ in the phase alone, and three that have one name and no phase."""
    series: dict[object, dict[int | None, list[_Read]]] = defaultdict(lambda: defaultdict(list))
    for column, meanings in read.items():
        for meaning in meanings:
            series[meaning.series][meaning.phase].append((column, meaning))
    seen = set()
    for by_phase in series.values():
        nameless = [by_phase[None]] if len(by_phase[None]) == 3 else []
        for members in (*zip(by_phase[0], by_phase[1], by_phase[2], strict=False), *nameless):
            found = PhaseColumns(tuple(each[0] for each in members), tuple(each[1] for each in members))
            if frozenset(found.numbers) not in seen and not _straddles_titles(found):
                seen.add(frozenset(found.numbers))
                yield found


def _straddles_titles(found: PhaseColumns) -> bool:
    """A title above the middle of its columns would take L2 and L3, and the next quantity's L1."""
    is_borrowed = any(each.has_borrowed_title for each in found.columns)
    return is_borrowed and found.numbers[0] != min(found.numbers)


def _hints_at_another_quantity(
    unnamed: PhaseColumns, read: dict[RecorderColumn, list[Meaning]], remarks: str
) -> bool:
    """Whether columns that name no quantity are unlikely to be the signal."""
    for column, meanings in read.items():
        is_label = words.TELEGRAM_LABEL.fullmatch(folded(column.name))
        if column not in unnamed.columns and meanings[-1].quantity == ColumnQuantity.SIGNAL and not is_label:
            return True
    return bool(words.DISTORTION.search(remarks) or words.TITLE_OF_ANOTHER_QUANTITY.search(remarks))


def _which_columns(sets: list[PhaseColumns], columns: list[RecorderColumn]) -> CaseError:
    likely_first = sorted(sets, key=lambda each: list(ColumnQuantity).index(each.quantity))
    listed = [each.label for each in likely_first]
    in_sets = {column for each in sets for column in each.columns}
    if not any(each.quantity == ColumnQuantity.SIGNAL for each in sets):
        listed += [f"{each.index + 1} ({each.name[:80] or '–'})" for each in columns if each not in in_sets]
    more = ["…"] if len(listed) > _MOST_LISTED else []
    wording = phrase(
        "It is not clear which three columns hold the ripple-control signal. Found: {columns}. "
        "Give their three numbers, or words that only their names hold.",
        columns="; ".join(listed[:_MOST_LISTED] + more) or "–",
    )
    return refuse_file(wording)
