"""Every text of the pages, mails and letters is in every catalogue."""

import re

import pytest
from django.utils import translation

from config.catalogues import compiled_catalogues
from tools.messages import LANGUAGES, ROOT, Text, texts, translations, write_catalogue

TEXTS = texts()
PLURAL_FORMS = {"de": 2, "cs": 3}
DAYS = Text("%(count)s day", "%(count)s days")
CZECH_DAYS = ("%(count)s den", "%(count)s dny", "%(count)s dní")


def placeholders(text):
    return set(re.findall(r"%\(\w+\)[sd]|%%|&\w+;|[<>]", text))


def keeps_placeholders(text, forms):
    """The form for one may spell its number out, as the English may."""
    if not text.plural:
        return placeholders(forms[0]) == placeholders(text.singular)
    for_one, *for_more = (placeholders(form) for form in forms)
    in_plural = placeholders(text.plural)
    return for_one in (placeholders(text.singular), in_plural) and all(each == in_plural for each in for_more)


def checkout(folder, code="", template=""):
    for name in ("apps", "templates", "locale"):
        (folder / name).mkdir()
    (folder / "apps/views.py").write_text(code)
    (folder / "templates/page.html").write_text(template)
    return folder


@pytest.mark.parametrize("language", LANGUAGES)
def test_each_text_is_translated(language):
    assert Text("Dear Sir or Madam,") in TEXTS
    assert sorted(TEXTS.keys() - translations(language).keys()) == []


@pytest.mark.parametrize("language", LANGUAGES)
def test_each_translation_keeps_its_placeholders(language):
    catalogue = translations(language)
    assert [text for text, forms in catalogue.items() if not keeps_placeholders(text, forms)] == []


@pytest.mark.parametrize("language", LANGUAGES)
def test_each_plural_has_the_forms_of_its_language(language):
    plurals = {text: forms for text, forms in translations(language).items() if text.plural}
    assert [text for text, forms in plurals.items() if len(forms) != PLURAL_FORMS[language]] == []


@pytest.mark.parametrize("language", LANGUAGES)
def test_no_translation_has_a_straight_double_quote(language):
    """Templates put translations into attributes as they are."""
    assert [forms for forms in translations(language).values() if '"' in "".join(forms)] == []


def test_no_text_is_both_a_plural_and_a_plain_text():
    """A catalogue holds one entry for each singular, so one of the two would lose its translation."""
    keys = [(text.context, text.singular) for text in TEXTS]
    assert [key for key in set(keys) if keys.count(key) > 1] == []


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("f'{_(\"Open\")}:'", Text("Open")),
        ("translation.gettext_lazy('Open')", Text("Open")),
        ("ngettext('%(count)s day', '%(count)s days', len(days))", DAYS),
        ("ngettext_lazy('%(count)s day', '%(count)s days', 'count')", DAYS),
        ("pgettext('status', 'Open')", Text("Open", context="status")),
        ("pgettext_lazy('status', 'Open')", Text("Open", context="status")),
        ("npgettext('wire', 'core', 'cores', 2)", Text("core", "cores", "wire")),
    ],
)
def test_texts_are_found_in_code(tmp_path, code, expected):
    assert texts(checkout(tmp_path, code=code)) == {expected: "apps/views.py"}


@pytest.mark.parametrize(
    ("template", "expected"),
    [
        ("""{% translate "The engineer's reasons" %}""", Text("The engineer's reasons")),
        ('{{ name|default:_("Unassigned") }}', Text("Unassigned")),
        ('{% translate "Open" context "status" %}', Text("Open", context="status")),
        (
            "{% blocktranslate count count=n %}{{ count }} day{% plural %}{{ count }} days"
            "{% endblocktranslate %}",
            DAYS,
        ),
        (
            '{% blocktranslate count n=n context "wire" %}core{% plural %}cores{% endblocktranslate %}',
            Text("core", "cores", "wire"),
        ),
    ],
)
def test_texts_are_found_in_templates(tmp_path, template, expected):
    assert texts(checkout(tmp_path, template=template)) == {expected: "templates/page.html"}


def test_a_plural_that_lacks_a_form_counts_as_untranslated(tmp_path):
    root = checkout(tmp_path, code="ngettext('%(count)s day', '%(count)s days', 2)")
    write_catalogue("cs", {DAYS: (*CZECH_DAYS[:2], "")}, root)
    assert translations("cs", root) == {}


def test_a_written_catalogue_gives_django_its_plurals_and_contexts(tmp_path, settings):
    code = "ngettext('%(count)s day', '%(count)s days', 2), pgettext('status', 'Open'), _('Open')"
    root = checkout(tmp_path, code=code)
    known = {DAYS: CZECH_DAYS, Text("Open", context="status"): ("Otevřená",), Text("Open"): ("Otevřít",)}
    write_catalogue("cs", known, root)
    assert translations("cs", root) == known
    settings.LOCALE_PATHS = [compiled_catalogues(root / "locale", root / "compiled")]
    with translation.override("cs"):
        assert tuple(translation.ngettext(DAYS.singular, DAYS.plural, n) for n in (1, 3, 5)) == CZECH_DAYS
        assert translation.pgettext("status", "Open") == "Otevřená"
        assert translation.gettext("Open") == "Otevřít"


def test_no_template_has_words_outside_the_catalogues():
    markup = r"{% blocktranslate.*?endblocktranslate %}|{% block width %}\w+|{[%#{].*?[%#}]}|&\w+;"
    bare = set()
    for path in (each for each in (ROOT / "templates").rglob("*") if each.suffix in (".html", ".txt")):
        text = re.sub("<[^>]*>", " ", re.sub(markup, " ", path.read_text(), flags=re.S))
        bare |= set(re.findall("[A-Za-z]{4,}", text))
    assert bare <= {"gridreview", "XLSX", "kvar"}
