"""Stand-ins for the characters that a PDF/A file cannot show."""

import re
import sys
from collections.abc import Collection, Iterable
from typing import Any
from xml.etree.ElementTree import Element

# A font with one of these tables holds pictures. WeasyPrint embeds it with empty glyphs, and draws the
# pictures only for some formats and versions of HarfBuzz.
_PICTURE_TABLES = {"CBDT", "COLR", "SVG ", "sbix"}
_CSS_ESCAPE = re.compile(r"\\([0-9a-fA-F]{1,6})\s?")


def unprintable(fonts: Iterable[Any]) -> set[str]:
    """The characters and emoji sequences that WeasyPrint drew with these fonts, but not as real glyphs."""
    found = set()
    for font in fonts:
        found |= {chr(code_point) for code_point in font.missing}
        if font.bitmap or _PICTURE_TABLES & set(font.tables):
            # An emoji font may also draw the spaces and digits beside an emoji.
            found |= {text for text in font.to_unicode.values() if not text.isascii()}
    return found


def write_stand_ins(page: Element, texts: Collection[str]) -> None:
    """Replace each of the texts by its code points, such as [U+6F22], wherever the page shows it."""
    longest_first = sorted(texts, key=len, reverse=True)
    pattern = re.compile("|".join(map(re.escape, longest_first)))
    for element in page.iter():
        if element.text and element.tag == "style":
            element.text = _CSS_ESCAPE.sub(_unescaped, element.text)
        # The title is metadata, which needs no font.
        if element.text and element.tag != "title":
            element.text = pattern.sub(_stand_in, element.text)
        if element.tail:
            element.tail = pattern.sub(_stand_in, element.tail)
        if alternative := element.get("alt"):
            element.set("alt", pattern.sub(_stand_in, alternative))


def _unescaped(found: re.Match[str]) -> str:
    """The character that a CSS escape stands for.

    An ASCII character stays escaped, since it may belong to the style sheet's syntax.
    """
    code_point = int(found[1], 16)
    return chr(code_point) if 0x7F < code_point <= sys.maxunicode else found[0]


def _stand_in(found: re.Match[str]) -> str:
    return "".join(f"[U+{ord(character):04X}]" for character in found[0])
