"""Refusals: each names its field and what would be accepted."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from pydantic import ValidationError

from engine.wording import Phrase, phrase

Path = tuple[str | int, ...]

# Pydantic puts the chosen member of a union into the location. These tags are no fields.
ONE_VALUE, PER_STEP = "<one>", "<per step>"
_ELEMENT_LISTS = ("equipment", "feed")


def format_path(path: Path) -> str:
    parts = (f"[{part}]" if isinstance(part, int) else f".{part}" for part in path)
    return "".join(parts).removeprefix(".")


@dataclass(frozen=True)
class Fault:
    path: Path
    wording: Phrase

    def render(self, language: str = "en") -> str:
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
    """A refused case, with all of its faults."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = list(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(fault.render() for fault in self.faults)


class FieldError(ValueError):
    """Raised inside a validator. `field` names the culprit where a whole model is being checked."""

    def __init__(self, wording: Phrase, field: str | None = None) -> None:
        super().__init__(wording.render())
        self.wording = wording
        self.field = field


def faults_of(error: ValidationError) -> list[Fault]:
    return [_fault(detail) for detail in error.errors(include_url=False)]


def quoted(value: object) -> str:
    text = repr(value)
    return text if len(text) <= 40 else text[:39] + "…"


def _fault(detail: Mapping[str, Any]) -> Fault:
    path = _without_tags(detail["loc"])
    context = detail.get("ctx", {})
    if isinstance(cause := context.get("error"), FieldError):
        return Fault((*path, cause.field) if cause.field else path, cause.wording)
    if detail["type"].startswith("union_tag"):
        path = (*path, "type")
    return Fault(path, _wording(detail, context))


def _without_tags(location: Path) -> Path:
    return tuple(
        part
        for index, part in enumerate(location)
        if part not in (ONE_VALUE, PER_STEP)
        and not (
            index >= 2 and location[index - 2] in _ELEMENT_LISTS and isinstance(location[index - 1], int)
        )
    )


def _wording(detail: Mapping[str, Any], context: Mapping[str, Any]) -> Phrase:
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
