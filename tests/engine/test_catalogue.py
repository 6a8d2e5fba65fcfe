"""The engine's own reader of .po files agrees with Babel's compiler and Python's gettext."""

import gettext
from io import BytesIO
from pathlib import Path

import pytest
from babel.messages import mofile, pofile

import engine
from engine.catalogue import Catalogue

FOLDER = Path(engine.__file__).with_name("locale")
AS_AN_EDITOR_SAVES_IT = r"""
#, fuzzy
msgid ""
msgstr ""
"Content-Type: text/plain; charset=utf-8\n"
"Plural-Forms: nplurals=3; plural=(n == 1 ? 0 : n >= 2 && "
"n <= 4 ? 1 : 2);\n"

#: somewhere.py:1
msgid ""
"A text in "
"two lines"
msgstr "Text ve "
"dvou řádcích"

msgid "A \"quote\", a \\ and a\nbreak"
msgstr "\"Citát\", \\ a\nzlom"

#, fuzzy, python-brace-format
msgid "Unsure"
msgstr "Nejisté"

msgid "Not translated"
msgstr ""

#, fuzzy
#~ msgid "Gone"
#~ msgstr "Pryč"
msgid "day"
msgid_plural "days"
msgstr[0] "den"
msgstr[1] "dny"
msgstr[2] "dní"
"""
SOURCES = {path.stem: path.read_text(encoding="utf-8") for path in sorted(FOLDER.glob("*.po"))}


@pytest.mark.parametrize("name", ["de", "cs", "edited"])
def test_each_text_is_translated_as_gettext_does_it(name):
    source = SOURCES.get(name, AS_AN_EDITOR_SAVES_IT)
    messages = pofile.read_po(BytesIO(source.encode()))
    compiled = BytesIO()
    mofile.write_mo(compiled, messages)
    expected = gettext.GNUTranslations(BytesIO(compiled.getvalue()))
    catalogue = Catalogue(source)
    ids = [message.id for message in messages if message.id]
    for text in [each if isinstance(each, str) else each[0] for each in [*ids, "Unknown"]]:
        assert catalogue.gettext(text) == expected.gettext(text)
    for forms in [each for each in [*ids, ("cat", "cats")] if not isinstance(each, str)]:
        for count in range(7):
            assert catalogue.ngettext(*forms, count) == expected.ngettext(*forms, count)
