import unicodedata

from engine.readers.face import folded, one_line


def has_control_characters(text: str, *, several_lines: bool = False) -> bool:
    """They have no place in a letter or a mail header, and half a surrogate pair cannot be stored."""
    allowed = "\r\n\t" if several_lines else ""
    return any(unicodedata.category(sign) in ("Cc", "Cs") and sign not in allowed for sign in text)


def search_words(text: str) -> list[str]:
    """Without case and accents, since the databases' own searches disagree on both."""
    return folded(one_line(text, 200)).split()[:8]
