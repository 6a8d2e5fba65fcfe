"""Every text of the engine is in every catalogue."""

import re
from functools import cache
from pathlib import Path

import pytest
from babel.messages import extract, pofile

import engine
from engine.plurals import PLURALS
from engine.wording import LANGUAGES
from tests.support.cases import figure_4_1, finding, report_of
from tests.support.studies import table_3_1

ENGINE = Path(engine.__file__).parent
TEXTS = {
    text
    for folder in (ENGINE, ENGINE.parent / "config/commands")
    for _file, _line, text, *_rest in extract.extract_from_dir(
        folder, keywords=dict.fromkeys(("phrase", "_"))
    )
}
pytestmark = pytest.mark.parametrize("language", LANGUAGES[1:])


def placeholders(text):
    return set(re.findall(r"{[^}]*}", text))


@cache
def translations(language):
    """Each English text with its translations. A Czech plural has two."""
    with (ENGINE / "locale" / f"{language}.po").open("rb") as file:
        messages = [each for each in pofile.read_po(file) if each.id and not each.fuzzy]
    catalogue = {}
    for each in messages:
        if each.pluralizable:
            catalogue |= {each.id[0]: each.string[:1], each.id[1]: each.string[1:]}
        else:
            catalogue[each.id] = (each.string,)
    return {text: forms for text, forms in catalogue.items() if all(forms)}


def test_each_text_is_translated_with_its_placeholders(language):
    catalogue = translations(language)
    assert len(TEXTS) > 500
    assert sorted((TEXTS | PLURALS.keys()) - set(catalogue)) == []
    for text, forms in catalogue.items():
        for form in forms:
            assert placeholders(form) == placeholders(text), text


def test_each_plural_belongs_to_a_text_and_has_the_forms_of_its_language(language):
    catalogue = translations(language)
    for plural in PLURALS.values():
        assert {plural.one, plural.more} & TEXTS
        assert len(catalogue[plural.one] + catalogue[plural.more]) == {"de": 2, "cs": 3}[language]


def test_a_report_is_in_the_language_and_has_its_decimal_comma(language):
    for document in (figure_4_1(7), table_3_1(0.5)):
        english = report_of(document)
        other = english.in_language(language)
        for name in ("findings", "assumptions"):
            in_english = {each.message for each in getattr(english, name)}
            translated = {each.message for each in getattr(other, name)}
            assert in_english & translated == set()
    assert "0,5 s" in finding(other, "fault_emf_persons").message
