"""docs/cases.md explains every field that a case can hold."""

from pathlib import Path

import pytest

from engine.case.fields import CaseModel
from engine.studies import STUDIES, engine_of
from tools.tables.case_field_meanings import MEANINGS
from tools.tables.case_fields import heading, meaning, models_in

PAGE = Path(__file__).parents[3] / "docs/cases.md"
CASES = [engine_of(kind).case_model for kind in STUDIES]
MODELS = {model for case in CASES for model in models_in(case)}


@pytest.mark.parametrize("case", CASES)
def test_no_model_of_the_schema_is_overlooked(case):
    in_schema = {case.__name__, *case.model_json_schema()["$defs"]}
    assert {model.__name__ for model in models_in(case)} == in_schema


def test_each_field_stands_under_its_models_heading_with_a_meaning():
    sections = {}
    for section in PAGE.read_text(encoding="utf-8").split("\n##"):
        title, _, text = section.partition("\n")
        sections[title.strip("# ")] = text
    for model in MODELS:
        for name in model.model_fields:
            assert f"| `{name}` | {meaning(model, name)} |" in sections[heading(model)]


def test_a_field_that_nothing_explains_is_noticed():
    class Unexplained(CaseModel):
        colour: str

    with pytest.raises(LookupError, match=r"Unexplained\.colour"):
        meaning(Unexplained, "colour")


def test_no_meaning_is_left_over_from_a_field_that_is_gone():
    fields = {
        f"{base.__name__}.{name}" for model in MODELS for base in model.__mro__ for name in model.model_fields
    }
    assert MEANINGS.keys() <= fields
