"""Every text of the pages, mails and letters is in every catalogue."""

import re

import pytest

from tools.messages import LANGUAGES, ROOT, texts, translations

TEXTS = texts()


def placeholders(text):
    return sorted(re.findall(r"%\(\w+\)[sd]|%%|&\w+;|[<>]", text))


@pytest.mark.parametrize("language", LANGUAGES)
def test_each_text_is_translated_with_its_placeholders(language):
    catalogue = translations(language)
    assert {
        "Dear Sir or Madam,",
        "j F Y",
        "Unassigned",
        "Add below it:",
        "The engineer's reasons",
        "outside Europe",
    } < TEXTS.keys()
    assert sorted(TEXTS.keys() - catalogue.keys()) == []
    assert [text for text in TEXTS if set(placeholders(text)) != set(placeholders(catalogue[text]))] == []
    # Templates put translations into attributes as they are.
    assert [text for text in catalogue.values() if '"' in text] == []


def test_no_template_has_words_outside_the_catalogues():
    markup = r"{% blocktranslate.*?endblocktranslate %}|{% block width %}\w+|{[%#{].*?[%#}]}|&\w+;"
    bare = set()
    for path in (each for each in (ROOT / "templates").rglob("*") if each.suffix in (".html", ".txt")):
        text = re.sub("<[^>]*>", " ", re.sub(markup, " ", path.read_text(), flags=re.S))
        bare |= set(re.findall("[A-Za-z]{4,}", text))
    assert bare <= {"gridreview", "XLSX", "kvar"}
