"""The catalogues of pages, mails and letters. `make messages` adds new texts and drops unused ones."""

import ast
import re
from pathlib import Path

from babel.messages import Catalog, pofile
from django.utils.translation.template import templatize

ROOT = Path(__file__).parent.parent
LANGUAGES = ("de", "cs")
_STRING = r"""u?'(?:[^'\\]|\\.)*'|u?"(?:[^"\\]|\\.)*\""""
_CALL = re.compile(rf"\b(?:gettext|_)\(({_STRING})\)")


def texts() -> dict[str, str]:
    """Each text, with the first file that holds it."""
    found = {}
    for path in sorted((ROOT / "apps").rglob("*.py")):
        # Not Babel's extractor, which misses calls inside f-strings.
        calls = (node for node in ast.walk(ast.parse(path.read_text())) if isinstance(node, ast.Call))
        for call in sorted(calls, key=lambda node: node.lineno):
            if ast.unparse(call.func).rpartition(".")[2] in ("_", "gettext", "gettext_lazy"):
                found.setdefault(ast.literal_eval(call.args[0]), str(path.relative_to(ROOT)))
    for path in sorted(each for each in (ROOT / "templates").rglob("*") if each.is_file()):
        for literal in _CALL.findall(templatize(path.read_text())):
            found.setdefault(ast.literal_eval(literal), str(path.relative_to(ROOT)))
    return found


def translations(language: str) -> dict[str, str]:
    with (ROOT / "locale" / f"{language}.po").open("rb") as file:
        return {
            each.id: each.string
            for each in pofile.read_po(file)
            if each.id and each.string and not each.fuzzy
        }


def update(language: str) -> None:
    path = ROOT / "locale" / f"{language}.po"
    known = translations(language) if path.exists() else {}
    catalogue = Catalog(language)
    for text, place in texts().items():
        catalogue.add(text, known.get(text, ""), [(place, None)])
    with path.open("wb") as file:
        pofile.write_po(file, catalogue, width=0, omit_header=True, sort_by_file=True)
    header = f'msgid ""\nmsgstr ""\n"Language: {language}\\n"\n"Content-Type: text/plain; charset=utf-8\\n"\n'
    header += f'"Plural-Forms: {catalogue.plural_forms}\\n"\n\n'
    path.write_text("# Translated by a language model.\n" + header + path.read_text().rstrip() + "\n")
    print(f"{path.relative_to(ROOT)}: {len(texts().keys() - known.keys())} texts to translate")


if __name__ == "__main__":
    for each in LANGUAGES:
        update(each)
