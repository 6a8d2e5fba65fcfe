import unicodedata


def has_control_characters(text: str, *, several_lines: bool = False) -> bool:
    """They have no place in a letter or a mail header, and half a surrogate pair cannot be stored."""
    allowed = "\r\n\t" if several_lines else ""
    return any(unicodedata.category(sign) in ("Cc", "Cs") and sign not in allowed for sign in text)


def folded(text: str) -> str:
    """Without case and accents, since the databases' own searches disagree on both."""
    signs = unicodedata.normalize("NFKD", text.casefold())
    return "".join(sign for sign in signs if unicodedata.category(sign) not in ("Mn", "Cc", "Cs"))


def search_words(text: str) -> list[str]:
    return folded(" ".join(text[:200].split())).split()[:8]


def one_line(text: str) -> str:
    return "".join(sign for sign in " ".join(text.split()) if not has_control_characters(sign))
