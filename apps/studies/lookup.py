"""How the other apps find a study or a part. A name that the table lacks raises `KeyError`."""

from functools import cache
from importlib import import_module

from apps.studies.base import Study
from apps.studies.parts import Part
from apps.studies.table import STUDIES


@cache
def study_of(kind: str) -> Study:
    """The study of this kind of case or report."""
    entry: Study = import_module(f"{STUDIES[kind]}.entry").ENTRY
    return entry


def all_studies() -> list[Study]:
    """Every study, in the order of the table."""
    return [study_of(kind) for kind in STUDIES]


def all_parts() -> dict[str, Part]:
    """Every part that an application can have, by its name."""
    return {study.part.name: study.part for study in all_studies()}


def studies_on(part: Part) -> list[Study]:
    """The studies that build their case from this part."""
    return [study for study in all_studies() if study.part is part]
