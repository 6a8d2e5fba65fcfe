"""Bytes to text, for every reader."""

import codecs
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


def refuse_file(wording: Phrase) -> CaseError:
    return CaseError([Fault((), wording)])


def check_size(data: bytes) -> None:
    if len(data) > MAX_FILE_BYTES:
        raise refuse_file(phrase("The file is larger than {most} MB.", most=MAX_FILE_BYTES // 1_000_000))


def decode(data: bytes, code_page: CodePage | None = None) -> str:
    """Unicode in any form, or a Windows code page where 1250 and 1252 read the same.

    Where they differ, `code_page` decides, and without it the file is refused.
    """
    check_size(data)
    encoding = _marked_encoding(data)
    try:
        return data.decode(encoding or "utf-8").lstrip("\ufeff")
    except UnicodeDecodeError as error:
        central = data.decode("cp1250", "replace")
        certain = "\ufffd" not in central and central == data.decode("cp1252", "replace")
        if encoding is None and (certain or code_page):
            return data.decode(code_page or "cp1250", "replace")
        wording = phrase(
            "Line {line} holds a character whose encoding cannot be told. Save the file as UTF-8.",
            line=data.count(b"\n", 0, error.start) + 1,
        )
        raise refuse_file(wording) from None


def _marked_encoding(data: bytes) -> str | None:
    for byte_order_mark, encoding in _MARKS:
        if data.startswith(byte_order_mark):
            return encoding
    if data[:1] == b"\0":
        return "utf-16-be"
    return "utf-16-le" if data[1:2] == b"\0" else None
