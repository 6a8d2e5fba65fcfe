"""What an installer can choose to have reviewed: any combination of parts."""

from dataclasses import dataclass
from itertools import combinations
from typing import Any

from django import forms

from apps.studies.lookup import all_parts, studies_on
from apps.studies.parts import Part
from apps.studies.table import NAMED_COMBINATIONS


@dataclass(frozen=True)
class Subject:
    """One answer to “What is to be reviewed”."""

    label: object
    parts: tuple[Part, ...]


def all_subjects() -> dict[str, Subject]:
    """Every combination of parts, by the value that the form posts for it.

    Single parts come first, and the very first is preselected.
    """
    parts = list(all_parts().values())
    subjects = {}
    for count in range(1, len(parts) + 1):
        for chosen in combinations(parts, count):
            name, label = _name_and_label(chosen)
            subjects[name] = Subject(label, chosen)
    return subjects


def _name_and_label(parts: tuple[Part, ...]) -> tuple[str, object]:
    """The posted value and the label of a combination. A part is offered in the words of its first study."""
    studies = [studies_on(part)[0] for part in parts]
    kinds = tuple(study.kind for study in studies)
    if kinds in NAMED_COMBINATIONS:
        return NAMED_COMBINATIONS[kinds]
    return "+".join(kinds), "; ".join(str(study.choice_label) for study in studies)


def subject_with(part_names: set[str]) -> str:
    """The name of the subject that has exactly these parts."""
    subjects = all_subjects().items()
    return next(name for name, each in subjects if {part.name for part in each.parts} == part_names)


def number_of(part: Part) -> int:
    """The part's number on the page, by which the style sheet hides those that are not chosen."""
    return list(all_parts()).index(part.name) + 1


class RadioSelect(forms.RadioSelect):
    """Each button lists the numbers of its parts. The class keeps Django's name, by which it is styled."""

    def create_option(self, name: str, value: Any, *args: Any, **kwargs: Any) -> dict[str, Any]:
        option = super().create_option(name, value, *args, **kwargs)
        option["attrs"]["data-parts"] = " ".join(str(number_of(part)) for part in all_subjects()[value].parts)
        return option
