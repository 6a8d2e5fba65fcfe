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
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Western and Czech letters in UTF-8. No word in a code page holds these pairs.
_UTF_8_LETTER = re.compile(
    rb"[\xc2\xc3][\x80-\xbf]|\xc4[\x8c-\x8f\x9b]|\xc5[\x87\x88\x98\x99\xa0\xa1\xa4\xa5\xaf\xbd\xbe]"
)
# Letters that speak for Windows-1250 in a text that was decoded with it.
_CENTRAL_LETTER = re.compile("[ťŤŹšžŠŽśźýÝěĚůčČňď]|[řŘ](?=[^\\W\\d])|(?<=[^\\W\\d])ř|ł(?=[a-z])")
# As Windows-1250 shows à, À, å, ñ, ã, ², ½, the è and ê of French, the Ø of a diameter and the ù of "più".
_WESTERN_LETTER = re.compile(
    "[ŕŔĺĹă˛˝]|č(?:[bcdglmnrstvz]{1,2}e|s\\b)|ę[tn]|ń[ao]|\\bŘ(?![^\\W\\d])|(?<=m)ł(?!\\w)|iů"
)
# The encodings that a file may name for itself.
_DECLARABLE = re.compile(r"iso8859-\d+|cp\d+|mac-\w+")
_SAMPLE_BYTES = 200_000


def refuse_file(wording: Phrase) -> CaseError:
    """Returns the error, for the caller to raise, that refuses a file for one cause."""
    return CaseError([Fault((), wording)])


def check_size(data: bytes) -> None:
    """Raises `CaseError` for a file that is larger than any reader accepts."""
    if len(data) > MAX_FILE_BYTES:
        raise refuse_file(phrase("The file is larger than {most} MB.", most=MAX_FILE_BYTES // 1_000_000))


def decode(data: bytes, code_page: CodePage | Literal["likely"] | None = None, *, declared: str = "") -> str:
    """Returns the text of a file in any form of Unicode, or in a code page.

    If it is not Unicode, the encoding that the file has `declared` is tried first, and then `code_page`.
    Without either, the file must read the same in Windows-1250 and Windows-1252, or `CaseError` is raised.
    """
    check_size(data)
    encoding = _marked_encoding(data)
    try:
        return data.decode(encoding or "utf-8").lstrip("\ufeff")
    except UnicodeDecodeError as error:
        first_bad_byte = error.start
    if encoding is None:
        text = _in_a_code_page(data, code_page, declared)
        if text is not None:
            return text
    line = data[:first_bad_byte].decode(encoding or "utf-8", "replace").count("\n") + 1
    raise refuse_file(
        phrase(
            "Line {line} holds a character whose encoding cannot be told. Save the file as UTF-8.", line=line
        )
    )


def likely_code_page(data: bytes) -> CodePage | None:
    """Returns the code page in which the file looks more like words, or None if no guess is needed."""
    with suppress(CaseError):
        decode(data)
        return None
    first_special = re.search(rb"[\x80-\xff]", data)
    start = max(first_special.start() - 1, 0) if first_special else 0
    sample = data[start : start + _SAMPLE_BYTES].decode("cp1250", "replace")
    rest, western_count = _WESTERN_LETTER.subn(" ", sample)
    # Both code pages have the German letters, so these count half.
    western_count += len(re.findall("[öüÖÜß]", rest)) // 2
    central_count = len(_CENTRAL_LETTER.findall(rest))
    return "cp1252" if western_count > central_count else "cp1250"


def _in_a_code_page(data: bytes, code_page: CodePage | Literal["likely"] | None, declared: str) -> str | None:
    """Returns the text of a file that is not Unicode, or None if its code page cannot be told."""
    if declared:
        with suppress(LookupError, ValueError):
            name = codecs.lookup(declared).name
            if _DECLARABLE.fullmatch(name):
                # Programs write Windows-1252 and call it Latin-1.
                return data.decode("cp1252" if name == "iso8859-1" else name)
    # A code page would garble every other letter of a UTF-8 file with a stray byte. A binary file passes.
    if b"\0" not in data and _UTF_8_LETTER.search(data):
        return None
    if code_page == "likely":
        code_page = likely_code_page(data) or "cp1250"
    if code_page:
        return data.decode(code_page, "replace")
    central = data.decode("cp1250", "replace")
    reads_the_same = "\ufffd" not in central and central == data.decode("cp1252", "replace")
    return central if reads_the_same else None


def _marked_encoding(data: bytes) -> str | None:
    """Returns the encoding that a byte-order mark shows, or the zero byte of a first letter in UTF-16."""
    for byte_order_mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(byte_order_mark):
            return encoding
    if data[:1] == b"\0":
        return "utf-16-be"
    return "utf-16-le" if data[1:2] == b"\0" else None


def folded(text: str) -> str:
    """Returns the text in lower case and without accents, for comparing headers and words."""
    if text.isascii():
        return text.lower()
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text.casefold()))


def header_key(text: str) -> str:
    """Returns a key that is the same for all spellings of a header, such as `Länge [km]` and `laenge_km`."""
    # This drops the e of ae, oe and ue, and the "in" (Czech "v") before a unit.
    words = re.sub(r"(?<=[aou])e|\s(?:in|v)\s", "", folded(text[:200]))
    spelled_out = words.replace("%", "pct").replace("ω", "ohm").replace("φ", "phi")
    return re.sub(r"[\W_]+", "", spelled_out)


def one_line(text: str, most: int = 80) -> str:
    """Returns the text as one line of at most `most` characters that can be shown and stored.

    Control characters and halves of surrogate pairs become spaces, and each run of spaces becomes one.
    """
    if not text.isprintable():
        text = "".join(sign if sign.isprintable() else " " for sign in text[: 4 * most])
    return " ".join(text[: 4 * most].split())[:most]
