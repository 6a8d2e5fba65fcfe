"""Which three columns of a recording hold the signal. Where their names leave it open, the user is asked."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from engine.case.faults import CaseError, quoted
from engine.readers.recordings import words
from engine.readers.recordings.column_names import ColumnMeaning, ColumnQuantity, meanings_of
from engine.readers.recordings.header_rows import RecorderColumn
from engine.readers.recordings.layout import TableLayout
from engine.readers.recordings.phases import Connection
from engine.readers.text import folded, refuse_file
from engine.wording import phrase

_THREE_NUMBERS = re.compile(r"(\d{1,4})[,; ]+(\d{1,4})[,; ]+(\d{1,4})", re.ASCII)
_MOST_LISTED = 8

_Meanings = dict[RecorderColumn, list[ColumnMeaning]]  # every way to read each column's name
_Member = tuple[RecorderColumn, ColumnMeaning]  # of a set of phases


@dataclass(frozen=True)
class PhaseColumns:
    """Three columns in the order of their phases, with what their names mean."""

    columns: tuple[RecorderColumn, ...]
    meanings: tuple[ColumnMeaning, ...]
    is_chosen: bool = False  # the user has said that these hold the signal

    @property
    def quantity(self) -> ColumnQuantity:
        """The quantity that all three names give. It is unknown if they differ."""
        quantities = {each.quantity for each in self.meanings}
        return quantities.pop() if len(quantities) == 1 else ColumnQuantity.UNKNOWN

    @property
    def connection(self) -> Connection | None:
        """The connection that all three names give, or None."""
        connections = {each.connection for each in self.meanings}
        return connections.pop() if len(connections) == 1 else None

    @property
    def numbers(self) -> list[int]:
        """The columns' places as the user counts them, from 1."""
        return [each.index + 1 for each in self.columns]

    @property
    def label(self) -> str:
        """How a message names the three, such as `2, 3, 4 (U1 [V] …)`."""
        numbers = ", ".join(map(str, self.numbers))
        return f"{numbers} ({_short_name(self.columns[0])} …)"


def signal_columns(layout: TableLayout, wanted: str, ripple_hz: Sequence[float]) -> PhaseColumns:
    """Returns the three columns that hold the signal, or raises a `CaseError` that asks for them.

    `wanted` is the user's answer: empty, or words that the columns' names hold, or their three numbers.
    """
    if numbers := _THREE_NUMBERS.fullmatch(wanted):
        return _numbered(layout.columns, [int(each) for each in numbers.groups()], ripple_hz)
    columns = _holding(layout.columns, folded(wanted))
    if wanted and not columns:
        raise refuse_file(phrase("No column's name holds {text}.", text=quoted(wanted)))
    meanings = {column: meanings_of(column.cells, ripple_hz) for column in columns}
    sets = list(_sets_of_phases(meanings))
    signals = [each for each in sets if each.quantity == ColumnQuantity.SIGNAL]
    if len(signals) == 1:
        return signals[0]
    voltages = [each for each in sets if each.quantity != ColumnQuantity.CURRENT]
    if len(voltages) == 1:
        only = voltages[0]
        is_unnamed = only.quantity == ColumnQuantity.UNNAMED
        if is_unnamed and not _hints_at_another_quantity(only, meanings, layout.remarks):
            return only
        # A word such as `H21` chooses a quantity. One such as `max` does not.
        if not is_unnamed and meanings_of([wanted], ripple_hz)[-1].quantity == only.quantity:
            return replace(only, is_chosen=True)
    raise _which_columns(signals or sets, columns)


def _numbered(columns: list[RecorderColumn], numbers: list[int], ripple_hz: Sequence[float]) -> PhaseColumns:
    """Returns the columns that the user has given by their numbers, whatever their names say."""
    by_number = {each.index + 1: each for each in columns}
    if len(set(numbers) & by_number.keys()) < 3:
        wording = phrase(
            "{numbers} are not three columns of readings. Count all columns from the left, starting at 1.",
            numbers=", ".join(map(str, numbers)),
        )
        raise refuse_file(wording)
    chosen = tuple(by_number[number] for number in numbers)
    meanings = {column: meanings_of(column.cells, ripple_hz) for column in chosen}
    if found := next(_sets_of_phases(meanings), None):
        return replace(found, is_chosen=True)
    # Names that form no set were not understood, so their phases cannot be trusted either.
    without_connection = tuple(replace(meanings[column][-1], connection=None) for column in chosen)
    return PhaseColumns(chosen, without_connection, is_chosen=True)


def _holding(columns: list[RecorderColumn], wanted: str) -> list[RecorderColumn]:
    """Returns the columns whose names hold the text, by the strictest of three searches that finds any.

    The first wants whole words, so that `H2` does not find `H21`. The second takes parts of words too, and
    the third takes them in any order.
    """
    names = {column: folded(" ".join(column.cells)) for column in columns}
    whole = re.compile(rf"(?<![a-z0-9]){re.escape(wanted)}(?![a-z0-9])" if wanted else "")
    return (
        [column for column, name in names.items() if whole.search(name)]
        or [column for column, name in names.items() if wanted in name]
        or [column for column, name in names.items() if all(word in name for word in wanted.split())]
    )


def _sets_of_phases(meanings: _Meanings) -> Iterator[PhaseColumns]:
    """Yields each three columns whose names differ in the phase alone, or are alike and give no phase."""
    series: dict[object, dict[int | None, list[_Member]]] = defaultdict(lambda: defaultdict(list))
    for column, own_meanings in meanings.items():
        for meaning in own_meanings:
            series[meaning.series][meaning.phase].append((column, meaning))
    seen = set()
    for by_phase in series.values():
        triples: list[Sequence[_Member]] = list(zip(by_phase[0], by_phase[1], by_phase[2], strict=False))
        if len(by_phase[None]) == 3:
            triples.append(by_phase[None])
        for members in triples:
            found = PhaseColumns(
                columns=tuple(column for column, _ in members),
                meanings=tuple(meaning for _, meaning in members),
            )
            numbers = frozenset(found.numbers)
            if numbers not in seen and not _straddles_titles(found):
                seen.add(numbers)
                yield found


def _straddles_titles(found: PhaseColumns) -> bool:
    """Whether the set mixes two quantities.

    A title above the middle of its columns reaches over their L2 and L3, and the next quantity's L1.
    """
    is_borrowed = any(each.has_borrowed_title for each in found.columns)
    return is_borrowed and found.numbers[0] != min(found.numbers)


def _hints_at_another_quantity(unnamed: PhaseColumns, meanings: _Meanings, remarks: str) -> bool:
    """Whether columns that name no quantity are unlikely to be the signal.

    They are if another column names the signal, or if the remarks name another quantity.
    """
    for column, own_meanings in meanings.items():
        names_the_signal = own_meanings[-1].quantity == ColumnQuantity.SIGNAL
        is_label = words.TELEGRAM_LABEL.fullmatch(folded(column.name))
        if names_the_signal and not is_label and column not in unnamed.columns:
            return True
    return bool(words.DISTORTION.search(remarks) or words.TITLE_OF_ANOTHER_QUANTITY.search(remarks))


def _which_columns(sets: list[PhaseColumns], columns: list[RecorderColumn]) -> CaseError:
    """Returns the question to the user. It lists the sets, and single columns if no set names the signal."""
    likely_first = sorted(sets, key=lambda each: list(ColumnQuantity).index(each.quantity))
    listed = [each.label for each in likely_first]
    if not any(each.quantity == ColumnQuantity.SIGNAL for each in sets):
        in_sets = {column for each in sets for column in each.columns}
        listed += [f"{each.index + 1} ({_short_name(each)})" for each in columns if each not in in_sets]
    if len(listed) > _MOST_LISTED:
        listed = [*listed[:_MOST_LISTED], "…"]
    wording = phrase(
        "It is not clear which three columns hold the ripple-control signal. Found: {columns}. "
        "Give their three numbers, or words that only their names hold.",
        columns="; ".join(listed) or "–",
    )
    return refuse_file(wording)


def _short_name(column: RecorderColumn) -> str:
    return column.name[:80] or "–"
