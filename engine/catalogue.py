"""The translations of the engine's texts, read straight from their .po files.

The engine has nowhere to keep a compiled catalogue, and compiling one with Babel takes seven times as long as
reading it here. Each command in German or Czech would wait for that.
"""

import gettext
import json
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

LANGUAGES = ("en", "de", "cs")
_FOLDER = Path(__file__).with_name("locale")
_PLURAL_RULE = re.compile(r"plural=([^;\n]+)")


class Catalogue(gettext.NullTranslations):
    """The translations in the text of a .po file. A text that it lacks stays English."""

    def __init__(self, source: str) -> None:
        super().__init__()
        self._forms = dict(_entries(source))
        (header,) = self._forms.pop("", [""])
        rule = _PLURAL_RULE.search(header)
        self._form_for = gettext.c2py(rule[1] if rule else "n != 1")

    def gettext(self, message: str) -> str:
        forms = self._forms.get(message)
        if forms is None:
            return message
        return forms[0] if len(forms) == 1 else forms[self._form_for(1)]

    def ngettext(self, msgid1: str, msgid2: str, n: int) -> str:
        forms = self._forms.get(msgid1, [])
        if len(forms) < 2:
            return super().ngettext(msgid1, msgid2, n)
        return forms[self._form_for(n)]


@cache
def catalogue_of(language: str) -> gettext.NullTranslations:
    """The language's translations. English, and a language that is not known, have none."""
    source = _FOLDER / f"{language}.po"
    if language not in LANGUAGES or not source.is_file():
        return gettext.NullTranslations()
    return Catalogue(source.read_text(encoding="utf-8"))


def _entries(source: str) -> Iterator[tuple[str, list[str]]]:
    """Yield each English text with the forms of its translation, unless one is empty or marked as fuzzy."""
    entries: list[tuple[bool, dict[str, str]]] = []
    fields: dict[str, str] = {}
    keyword = ""
    is_fuzzy = False
    for line in map(str.strip, source.split("\n")):
        if line.startswith("#,"):
            is_fuzzy = is_fuzzy or "fuzzy" in line
        elif line.startswith("#~"):  # an obsolete entry, to which the flags before it belong
            is_fuzzy = False
        elif line.startswith('"'):
            fields[keyword] += _unquoted(line)
        elif line.startswith("msg"):
            keyword, quoted = line.split(maxsplit=1)
            if keyword == "msgid":
                fields = {}
                entries.append((is_fuzzy, fields))
                is_fuzzy = False
            fields[keyword] = _unquoted(quoted)
    for is_fuzzy, fields in entries:
        forms = [text for keyword, text in fields.items() if keyword.startswith("msgstr")]
        is_the_header = not fields["msgid"]
        if all(forms) and (is_the_header or not is_fuzzy):
            yield fields["msgid"], forms


def _unquoted(quoted: str) -> str:
    """The text between the quotes. A .po file escapes quotes, backslashes and line ends as JSON does."""
    return str(json.loads(quoted, strict=False)) if "\\" in quoted else quoted[1:-1]
