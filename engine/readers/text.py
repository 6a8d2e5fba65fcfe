"""Bytes to text, and text to names, for every reader."""

import codecs
import re
import unicodedata
from contextlib import suppress
from typing import Literal

from engine.case.faults import CaseError, Fault
from engine.wording import Phrase, phrase

MAX_FILE_BYTES = 50_000_000
CodePage = Literal["cp1250", "cp1252"]

# UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Western and Czech letters in UTF-8. No word in a code page holds these pairs.
_UTF_8 = re.compile(
    rb"[\xc2\xc3][\x80-\xbf]|\xc4[\x8c-\x8f\x9b]|\xc5[\x87\x88\x98\x99\xa0\xa1\xa4\xa5\xaf\xbd\xbe]"
)
_CENTRAL = re.compile("[ťŤŹšžŠŽśźýÝěĚůčČňď]|[řŘ](?=[^\\W\\d])|(?<=[^\\W\\d])ř|ł(?=[a-z])")
# As Windows-1250 shows à, À, å, ñ, ã, ², ½, the è and ê of French, the Ø of a diameter and the ù of "più".
_WESTERN = re.compile(
    "[ŕŔĺĹă˛˝]|č(?:[bcdglmnrstvz]{1,2}e|s\\b)|ę[tn]|ń[ao]|\\bŘ(?![^\\W\\d])|(?<=m)ł(?!\\w)|iů"
)
_DECLARABLE = re.compile(r"iso8859-\d+|cp\d+|mac-\w+")
_SAMPLE_BYTES = 200_000


def refuse_file(wording: Phrase) -> CaseError:
    return CaseError([Fault((), wording)])


def check_size(data: bytes) -> None:
    if len(data) > MAX_FILE_BYTES:
        raise refuse_file(phrase("The file is larger than {most} MB.", most=MAX_FILE_BYTES // 1_000_000))


def decode(data: bytes, code_page: CodePage | Literal["likely"] | None = None, *, declared: str = "") -> str:
    """Unicode in any form, or a Windows code page where 1250 and 1252 read the same.

    Where they differ, the encoding that the file has `declared` decides, then `code_page`.
    Without either the file is refused.
    """
    check_size(data)
    encoding = _marked_encoding(data)
    try:
        return data.decode(encoding or "utf-8").lstrip("\ufeff")
    except UnicodeDecodeError as error:
        start = error.start
    if encoding is None and (text := _legacy(data, code_page, declared)) is not None:
        return text
    line = data[:start].decode(encoding or "utf-8", "replace").count("\n") + 1
    raise refuse_file(
        phrase(
            "Line {line} holds a character whose encoding cannot be told. Save the file as UTF-8.", line=line
        )
    )


def likely_code_page(data: bytes) -> CodePage | None:
    """The one whose reading looks more like words. None where the file leaves no choice."""
    with suppress(CaseError):
        decode(data)
        return None
    first = re.search(rb"[\x80-\xff]", data)
    start = max(first.start() - 1, 0) if first else 0
    sample = data[start : start + _SAMPLE_BYTES].decode("cp1250", "replace")
    rest, western = _WESTERN.subn(" ", sample)
    western += len(re.findall("[öüÖÜß]", rest)) // 2
    return "cp1252" if western > len(_CENTRAL.findall(rest)) else "cp1250"


def _legacy(data: bytes, code_page: CodePage | Literal["likely"] | None, declared: str) -> str | None:
    with suppress(LookupError, ValueError):
        if declared and _DECLARABLE.fullmatch(name := codecs.lookup(declared).name):
            # Programs write Windows-1252 and call it Latin-1.
            return data.decode("cp1252" if name == "iso8859-1" else name)
    # A code page would garble every other letter of a UTF-8 file with a stray byte. A binary file passes.
    if b"\0" not in data and _UTF_8.search(data):
        return None
    if code_page:
        return data.decode(
            (likely_code_page(data) or "cp1250") if code_page == "likely" else code_page, "replace"
        )
    central = data.decode("cp1250", "replace")
    return central if "\ufffd" not in central and central == data.decode("cp1252", "replace") else None


def _marked_encoding(data: bytes) -> str | None:
    for byte_order_mark, encoding in _MARKS:
        if data.startswith(byte_order_mark):
            return encoding
    if data[:1] == b"\0":
        return "utf-16-be"
    return "utf-16-le" if data[1:2] == b"\0" else None


def folded(text: str) -> str:
    """In lower case and without accents, to compare headers and words."""
    if text.isascii():
        return text.lower()
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text.casefold()))


def header_key(text: str) -> str:
    """The same for `Länge [km]`, `laenge_km` and `LANGE IN KM`."""
    words = re.sub(r"(?<=[aou])e|\s(?:in|v)\s", "", folded(text[:200]))
    return re.sub(r"[\W_]+", "", words.replace("%", "pct").replace("ω", "ohm").replace("φ", "phi"))


def one_line(text: str, most: int = 80) -> str:
    """A name that can be shown and stored: no control character, and no half of a surrogate pair."""
    if not text.isprintable():
        text = "".join(sign if sign.isprintable() else " " for sign in text[: 4 * most])
    return " ".join(text[: 4 * most].split())[:most]
