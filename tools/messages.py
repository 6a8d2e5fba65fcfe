"""The catalogues of pages, mails and letters. `make messages` adds new texts and drops unused ones."""

import ast
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from babel.messages import Catalog, pofile
from django.utils.translation.template import templatize

ROOT = Path(__file__).parent.parent
LANGUAGES = ("de", "cs")
# What each function's leading arguments are. The lazy variants take the same ones.
_ARGUMENTS = {
    "_": ("singular",),
    "gettext": ("singular",),
    "ngettext": ("singular", "plural"),
    "pgettext": ("context", "singular"),
    "npgettext": ("context", "singular", "plural"),
}
_STRING = r"""(?:u?'(?:[^'\\]|\\.)*'|u?"(?:[^"\\]|\\.)*")"""
_CALL_IN_TEMPLATE = re.compile(rf"\b(?:n?p?gettext|_)\({_STRING}(?:, {_STRING})*(?:, ?count)?\)")

# One translation, or one for each plural form of the language.
Forms = tuple[str, ...]


class Text(NamedTuple):
    """An English text. The context tells two meanings of the same words apart."""

    singular: str
    plural: str = ""
    context: str = ""


def texts(root: Path = ROOT) -> dict[Text, str]:
    """Each text, with the first file that holds it."""
    found: dict[Text, str] = {}
    for path in sorted((root / "apps").rglob("*.py")):
        for text in _texts_in_code(path.read_text()):
            found.setdefault(text, str(path.relative_to(root)))
    for path in sorted(each for each in (root / "templates").rglob("*") if each.is_file()):
        calls = _CALL_IN_TEMPLATE.findall(templatize(path.read_text()))
        for text in _texts_in_code("\n".join(calls)):
            found.setdefault(text, str(path.relative_to(root)))
    return found


def _texts_in_code(source: str) -> Iterator[Text]:
    # Not Babel's extractor, which misses calls inside f-strings.
    calls = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call))
    for call in sorted(calls, key=lambda node: node.lineno):
        function = ast.unparse(call.func).rpartition(".")[2].removesuffix("_lazy")
        if function in _ARGUMENTS:
            arguments = zip(_ARGUMENTS[function], call.args, strict=False)
            yield Text(**{name: ast.literal_eval(argument) for name, argument in arguments})


def translations(language: str, root: Path = ROOT) -> dict[Text, Forms]:
    """The texts that are translated in full, which for a plural means in each of its forms."""
    with (root / "locale" / f"{language}.po").open("rb") as file:
        messages = [each for each in pofile.read_po(file) if each.id and not each.fuzzy]
    found = {}
    for message in messages:
        english = message.id if message.pluralizable else (message.id,)
        forms = tuple(message.string) if message.pluralizable else (message.string,)
        if all(forms):
            found[Text(*english, context=message.context or "")] = forms
    return found


def write_catalogue(language: str, known: Mapping[Text, Forms], root: Path = ROOT) -> list[Text]:
    """Writes every text that is in use with its known translation, and returns those that have none."""
    in_use = texts(root)
    catalogue = Catalog(language)
    for text, place in in_use.items():
        forms = known.get(text, ("",) * catalogue.num_plurals)
        catalogue.add(
            (text.singular, text.plural) if text.plural else text.singular,
            forms if text.plural else forms[0],
            [(place, None)],
            context=text.context or None,
        )
    path = root / "locale" / f"{language}.po"
    with path.open("wb") as file:
        pofile.write_po(file, catalogue, width=0, omit_header=True, sort_by_file=True)
    header = f'msgid ""\nmsgstr ""\n"Language: {language}\\n"\n"Content-Type: text/plain; charset=utf-8\\n"\n'
    header += f'"Plural-Forms: {catalogue.plural_forms}\\n"\n\n'
    path.write_text("# Translated by a language model.\n" + header + path.read_text().rstrip() + "\n")
    return [text for text in in_use if text not in known]


def update(language: str) -> None:
    exists = (ROOT / "locale" / f"{language}.po").exists()
    untranslated = write_catalogue(language, translations(language) if exists else {})
    print(f"locale/{language}.po: {len(untranslated)} texts to translate")


if __name__ == "__main__":
    for each in LANGUAGES:
        update(each)
