"""A value that is accepted, but lies so far outside its usual range that it may be a slip."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel

from engine.case.documents import Document, value_at, with_values
from engine.case.faults import Path
from engine.case.fields import unit_of
from engine.wording import Phrase, phrase, rounded

THOUSAND = 1000  # between a unit and the next, such as kVA and MVA


@dataclass(frozen=True)
class Holder:
    """A part of the case that has fields: an element, the grid, or the installation."""

    model: BaseModel
    path: Path
    wording: Phrase | None = None  # how a sentence names it, if it is an element


@dataclass(frozen=True)
class UnusualValue:
    """A doubt on one field, with the changes to the case that would put the usual value in its place."""

    holder: Holder
    field: str
    value: float
    usual: float | Phrase  # the value that was probably meant, or words for it
    changes: Mapping[str, Any]  # the holder's fields, as they are with the usual value
    beside: Sequence[Document] = ()  # elements that then stand on the holder's busbar

    @property
    def path(self) -> Path:
        """The path of the field in the case."""
        return (*self.holder.path, self.field)

    @property
    def kind(self) -> tuple[str, str]:
        """The class and the field. The same slip is often made in each element of a class."""
        return type(self.holder.model).__name__, self.field

    def label(self, alike: Sequence["UnusualValue"] = ()) -> Phrase:
        """The field as a form calls it, with its element and those of the doubts that are alike."""
        title = Phrase(template=type(self.holder.model).model_fields[self.field].title or self.field)
        if not self.holder.wording:
            return title
        return phrase(
            "{field} of {element}",
            field=title,
            element=[each.holder.wording for each in (self, *alike) if each.holder.wording],
        )

    def told(self, alike: Sequence["UnusualValue"] = ()) -> Phrase:
        """A sentence with the field, its value and the usual one."""
        usual = self.usual if isinstance(self.usual, Phrase) else self._amount(self.usual)
        is_given = self.field in self.holder.model.model_fields_set
        value = self._amount(self.value) if is_given else phrase("not given")
        return phrase("{field}: {value} (usual: {usual}).", field=self.label(alike), value=value, usual=usual)

    def _amount(self, value: float) -> Phrase:
        unit = f" {unit_of(self.field)}".rstrip()
        return Phrase(template="{value}{unit}", values={"value": rounded(value, digits=6), "unit": unit})


def outside(
    holder: Holder, field: str, *, usual: float, least: float = 0, most: float = math.inf
) -> Iterator[UnusualValue]:
    """A doubt, if the field has a value outside this range."""
    value = getattr(holder.model, field)
    if value is not None and not least <= value <= most:
        yield UnusualValue(holder, field, value, usual, {field: usual})


def too_small(holder: Holder, field: str, least: float) -> Iterator[UnusualValue]:
    """A doubt, if the field has a value that seems to be in the next larger unit."""
    value = getattr(holder.model, field)
    if value and value < least:
        yield from outside(holder, field, least=least, usual=THOUSAND * value)


def too_large(holder: Holder, field: str, most: float, usual_most: float) -> Iterator[UnusualValue]:
    """A doubt, if the field has a value with zeros too many. They are dropped down to `usual_most`."""
    value = getattr(holder.model, field)
    if value is not None and value > most:
        zeros = math.ceil(math.log10(value / usual_most))
        yield from outside(holder, field, most=most, usual=value / 10**zeros)


def with_usual_values(document: Document, doubts: Iterable[UnusualValue]) -> Document:
    """A copy of a case's document as it would be if each of these values had been the usual one."""
    doubts = list(doubts)
    values: dict[Path, Any] = {}
    for doubt in doubts:
        for name, value in doubt.changes.items():
            values[(*doubt.holder.path, name)] = value
    result = with_values(document, values)
    for doubt in doubts:
        if doubt.beside:
            busbar = doubt.holder.path[:-1]
            result = with_values(result, {busbar: [*value_at(result, busbar), *doubt.beside]})
    return result
