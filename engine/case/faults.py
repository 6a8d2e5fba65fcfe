"""Faults in the input. Each names its field, and says what would be accepted."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from pydantic import ValidationError

from engine.wording import Phrase, phrase

Path = tuple[str | int, ...]

# Pydantic puts the chosen member of a union into the location. These tags are no fields.
ONE_VALUE = "<one>"
PER_STEP = "<per step>"
_ELEMENT_LISTS = ("equipment", "feed")
_LONGEST_QUOTE = 40


def format_path(path: Path) -> str:
    """The path as text, such as `installation.equipment[0].uk_pct`."""
    parts = (f"[{part}]" if isinstance(part, int) else f".{part}" for part in path)
    return "".join(parts).removeprefix(".")


@dataclass(frozen=True)
class Fault:
    """One thing that is wrong with the input, and where it is."""

    path: Path
    wording: Phrase

    def render(self, language: str = "en") -> str:
        """The fault as text in this language (`en`, `de` or `cs`), after its path if it has one."""
        message = self.wording.render(language)
        return f"{format_path(self.path)}: {message}" if self.path else message

    def without_code_names(self) -> Phrase:
        """The wording for a person who sees forms and not JSON. It does not list the accepted names."""
        if self.wording.template.startswith("This field is not known."):
            return phrase("This holds a field that is not known.")
        if "accepted" in self.wording.values:
            return phrase("{given} is not known.", given=self.wording.values["given"])
        return self.wording


class CaseError(Exception):
    """The input was refused. It holds all faults that were found, and its text has a line for each."""

    faults: list[Fault]

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = list(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(fault.render() for fault in self.faults)


class FieldError(ValueError):
    """A fault whose path is not known yet. Whoever catches it makes a `Fault` of it.

    Validators raise it. One that checks a whole model names the culprit in `field`.
    """

    def __init__(self, wording: Phrase, field: str | None = None) -> None:
        super().__init__(wording.render())
        self.wording = wording
        self.field = field


def faults_of(error: ValidationError) -> list[Fault]:
    """A fault for each of pydantic's errors, in our own words."""
    return [_fault(detail) for detail in error.errors(include_url=False)]


def quoted(value: object) -> str:
    """A value from the input as a message shows it: as Python writes it, and cut short if it is long."""
    text = repr(value)
    return text if len(text) <= _LONGEST_QUOTE else text[: _LONGEST_QUOTE - 1] + "…"


def _fault(detail: Mapping[str, Any]) -> Fault:
    path = tuple(part for index, part in enumerate(detail["loc"]) if not _is_tag(detail["loc"], index))
    context = detail.get("ctx", {})
    cause = context.get("error")
    if isinstance(cause, FieldError):
        return Fault((*path, cause.field) if cause.field else path, cause.wording)
    if detail["type"].startswith("union_tag"):
        path = (*path, "type")
    return Fault(path, _wording(detail, context))


def _is_tag(location: Path, index: int) -> bool:
    """Whether this part of one of pydantic's locations names a member of a union, and not a field."""
    if location[index] in (ONE_VALUE, PER_STEP):
        return True
    # An element's tag is its type, as "load" is in ("equipment", 0, "load", "power_kw").
    return index >= 2 and location[index - 2] in _ELEMENT_LISTS and isinstance(location[index - 1], int)


def _wording(detail: Mapping[str, Any], context: Mapping[str, Any]) -> Phrase:
    """Our words for one of pydantic's errors. Its types are an open set, so the rest keep its words."""
    match detail["type"]:
        case "missing" | "union_tag_not_found":
            return phrase("This value is required.")
        case "literal_error" | "union_tag_invalid":
            return phrase(
                "{given} is not known. Accepted: {accepted}.",
                given=quoted(context.get("tag", detail["input"])),
                accepted=context.get("expected_tags") or context["expected"],
            )
        case "too_short":
            if context["min_length"] > 1:
                return phrase("Give at least {least} entries.", least=context["min_length"])
            return phrase("Give at least one entry.")
        case "too_long":
            return phrase("At most {most} entries are accepted.", most=context["max_length"])
        case "list_type":
            return phrase("Give a list in square brackets.")
        case "model_type" | "model_attributes_type" | "dict_type":
            return phrase("Give an object with named fields, in curly brackets.")
        case "bool_type":
            return phrase("Give true or false.")
        case _:
            return phrase("This value is not accepted: {cause}.", cause=detail["msg"])
