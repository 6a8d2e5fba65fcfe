"""What a network's readers have to say of a file: its faults, and the probable slips in its rows.

A fault refuses the file. A slip is a possible but unusual value, which is read and becomes a doubt.
"""

import math
from abc import ABC, abstractmethod
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

from engine.case.faults import CaseError, Fault, FieldError
from engine.case.fields import Span
from engine.readers.text import refuse_file
from engine.wording import Phrase, joined, phrase, rounded

_MOST_OF_A_KIND = 20  # faults that are listed; further ones are counted
_MOST_NAMED_ROWS = 10
MAX_FAULTS = 10_000
LARGEST_NUMBER = 1e100  # a product of two such numbers is still finite

Place = str | Phrase
_Kind = tuple[str, ...]  # what like remarks share: the table, the column and, except for a slip, the template
_Assumption = tuple[str, tuple[tuple[str, float], ...]]  # a template and its values


def at(place: Place, wording: Phrase) -> Phrase:
    """Returns the wording, led by the place in the file that it is about."""
    return phrase("{elements}: {default}", elements=place, default=wording)


def listed(rows: list[str]) -> str:
    """Returns the labels of the first ten rows, and the count of all if there are more."""
    named = ", ".join(rows[:_MOST_NAMED_ROWS])
    return f"{named} … ({len(rows)})" if len(rows) > _MOST_NAMED_ROWS else named


class Assumptions:
    """Collects what is assumed of rows. Rows with the same assumption share a note."""

    def __init__(self) -> None:
        self._labels: defaultdict[_Assumption, list[str]] = defaultdict(list)

    def add(self, template: str, label: str, **values: float) -> None:
        """Notes an assumption about the row with this label, which goes into the template's `{rows}`."""
        self._labels[template, tuple(values.items())].append(label)

    def wordings(self) -> list[Phrase]:
        """Returns one wording for each assumption."""
        return [
            phrase(template, rows=listed(labels), **dict(values))
            for (template, values), labels in self._labels.items()
        ]


class Remarks:
    """Collects faults and doubts, so that one that repeats in every row does not bury the others."""

    def __init__(self) -> None:
        self.fault_count = 0
        self._faults: dict[_Kind, list[tuple[Place, Phrase]]] = {}
        self._unlisted: Counter[_Kind] = Counter()
        self._doubts: dict[_Kind, Phrase] = {}
        self._further_doubts: Counter[_Kind] = Counter()

    def add_fault(self, place: Place, wording: Phrase, table: str = "", column: str = "") -> None:
        """Notes a fault and lets the reading go on, unless there are too many."""
        self.fault_count += 1
        if self.fault_count > MAX_FAULTS:
            raise refuse_file(phrase("Reading stopped after {most} faults.", most=MAX_FAULTS))
        kind = (table, column, wording.template)
        of_its_kind = self._faults.setdefault(kind, [])
        if len(of_its_kind) < _MOST_OF_A_KIND:
            of_its_kind.append((place, wording))
        else:
            self._unlisted[kind] += 1

    @contextmanager
    def refusing_together(self) -> Iterator[None]:
        """Ends in one `CaseError` with every fault that was noted or raised within it, if there is any."""
        stopped_by: list[Fault] = []
        try:
            yield
        except CaseError as error:
            stopped_by = error.faults
        noted = [Fault((), wording) for wording in self._fault_wordings()]
        if noted or stopped_by:
            raise CaseError([*noted, *stopped_by])

    def _fault_wordings(self) -> Iterator[Phrase]:
        for kind, faults in self._faults.items():
            wordings = [at(place, wording) for place, wording in faults]
            wordings[-1] = _with_further_rows(wordings[-1], self._unlisted[kind])
            yield from wordings

    def add_slip(self, row: "NetworkRow", column: str, value: float, usual: Span) -> None:
        """Notes a value outside its usual range. A column's first slip is spelled out, and others counted."""
        kind = (row.table, column)
        if kind in self._doubts:
            self._further_doubts[kind] += 1
            return
        wording = phrase(
            "{given} is probably a slip, since {low} to {high} is usual here. Check the value and its unit.",
            given=value,
            low=rounded(usual.low, value),
            high=rounded(usual.high, value),
        )
        if usual.percent and 100 * value in usual:
            wording = joined([wording, phrase("If {meant} % is meant, write {meant}.", meant=100 * value)])
        self._doubts[kind] = at(_in_column(row.nameless_place, column), wording)

    def add_doubt(self, row: "NetworkRow", column: str, wording: Phrase) -> None:
        """Notes a doubt on a cell, or without a column on the row. Further ones like it are counted."""
        kind = (row.table, column, wording.template)
        if kind in self._doubts:
            self._further_doubts[kind] += 1
        else:
            place = _in_column(row.nameless_place, column) if column else row.nameless_place
            self._doubts[kind] = at(place, wording)

    def doubts(self) -> list[Phrase]:
        """Returns one wording for each column that has slips, and for each other kind of doubt."""
        return [_with_further_rows(first, self._further_doubts[kind]) for kind, first in self._doubts.items()]


class NetworkRow(ABC):
    """A row of a network's file, in either format.

    A faulty number is noted and read as NaN. That fails no later check, so one fault brings no others.
    """

    __slots__ = ("remarks", "table")

    def __init__(self, table: str, remarks: Remarks) -> None:
        self.table = table
        self.remarks = remarks

    @property
    @abstractmethod
    def place(self) -> Place:
        """Where an engineer finds the row in the file."""

    @property
    def nameless_place(self) -> Place:
        """The row's place without any name of a bus or a customer, since applicants may read doubts."""
        return self.place

    @abstractmethod
    def has(self, column: str) -> bool:
        """Whether the cell holds anything."""

    @abstractmethod
    def plain_number(self, column: str) -> float | None:
        """Returns the cell's number, or None if it holds none that is finite. It notes no fault."""

    def note_fault(self, wording: Phrase, column: str = "") -> None:
        """Notes a fault of the row, or of one of its cells."""
        place = _in_column(self.place, column) if column else self.place
        self.remarks.add_fault(place, wording, self.table, column)

    def checked(self, value: object, span: Span, column: str) -> float:
        """Returns the value if it is a number within the span. Otherwise it notes a fault and returns NaN."""
        if type(value) is float and value in span:
            return value
        if value is None:
            self.note_fault(phrase("This value is required."), column)
            return math.nan
        try:
            return span.check(value)
        except FieldError as error:
            self.note_fault(error.wording, column)
            return math.nan

    def check_usual(self, column: str, value: float, usual: Span) -> None:
        """Notes a value outside its usual range as a probable slip."""
        # A NaN in the value or in the range comes from a fault that is noted already.
        if value not in usual and not math.isnan(value + usual.low + usual.high):
            self.remarks.add_slip(self, column, value, usual)


def _in_column(place: Place, column: str) -> Phrase:
    return Phrase(template="{place}, {column}", values={"place": place, "column": column})


def _with_further_rows(wording: Phrase, count: int) -> Phrase:
    if not count:
        return wording
    return joined([wording, phrase("Further rows like this one: {count}.", count=count)])
