"""Every text of the engine is in every catalogue."""

import re
from pathlib import Path

import pytest
from babel.messages import extract, pofile

import engine
from engine.wording import LANGUAGES
from tests.cases import figure_4_1, finding, report_of
from tests.studies import table_3_1

ENGINE = Path(engine.__file__).parent
TEXTS = {
    found[2]
    for folder in (ENGINE, ENGINE.parent / "config/commands")
    for found in extract.extract_from_dir(folder, keywords=dict.fromkeys(("phrase", "_")))
}
pytestmark = pytest.mark.parametrize("language", LANGUAGES[1:])


def placeholders(text):
    return set(re.findall(r"{[^}]*}", text))


def test_each_text_is_translated_with_its_placeholders(language):
    with (ENGINE / "locale" / f"{language}.po").open("rb") as file:
        catalogue = {each.id: each.string for each in pofile.read_po(file) if each.string and not each.fuzzy}
    assert len(TEXTS) > 500
    assert sorted(TEXTS - set(catalogue)) == []
    assert [text for text in TEXTS if placeholders(text) != placeholders(catalogue[text])] == []


def test_a_report_is_in_the_language_and_has_its_decimal_comma(language):
    for document in (figure_4_1(7), table_3_1(0.5)):
        english = report_of(document)
        other = english.in_language(language)
        for name in ("findings", "assumptions"):
            assert not {each.message for each in getattr(english, name)} & {
                e.message for e in getattr(other, name)
            }
    assert "0,5 s" in finding(other, "fault_emf_persons").message
