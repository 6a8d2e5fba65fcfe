import unicodedata

from engine.readers.face import folded, one_line

_LONGEST_SEARCH = 200
_MOST_SEARCH_WORDS = 8


def has_control_characters(text: str, *, several_lines: bool = False) -> bool:
    """Return whether the text holds a control character or half a surrogate pair.

    The former has no place in a letter or a mail header, and the latter cannot be stored. With
    `several_lines`, line breaks and tabs are allowed.
    """
    allowed = "\r\n\t" if several_lines else ""
    return any(unicodedata.category(sign) in ("Cc", "Cs") and sign not in allowed for sign in text)


def search_words(text: str) -> list[str]:
    """Return the first words of a search without case and accents, on which the databases disagree."""
    return folded(one_line(text, _LONGEST_SEARCH)).split()[:_MOST_SEARCH_WORDS]
