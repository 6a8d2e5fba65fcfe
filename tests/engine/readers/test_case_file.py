"""A case from the bytes of a JSON file."""

import json

import pytest

from engine import CaseError, parse_case, read_case
from tests.support.cases import case, load

DOCUMENT = case(load(100, name="Mühle Süd"))
TEXT = json.dumps(DOCUMENT, indent=1, ensure_ascii=False)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_every_usual_encoding_gives_the_same_case(encoding):
    assert read_case(TEXT.replace("\n", "\r\n").encode(encoding)) == parse_case(DOCUMENT)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b" \n", "empty"),
        (b"// ours\n{}", "no comments"),
        (b'{"kind": "ripple",\n}', "Remove the comma"),
        (b"[]", "curly brackets"),
        (TEXT.replace("Mühle", "Pekařství").encode("cp1250"), "Line 16 .* UTF-8"),
        (TEXT.replace("183.33", "183.33}").encode(), "line 7, column 10"),
        (TEXT.replace('"power_kw": 100', '"power_kw": 100,5').encode(), "decimal point"),
        (
            TEXT.replace('"power_kw": 100', '"power_kw": 1, "power_kw": 2').encode(),
            "'power_kw' is given twice",
        ),
        (TEXT.replace('"power_kw": 100', '"power_kw": NaN').encode(), "power_kw: This is not a finite"),
        (
            TEXT.replace('"power_kw": 100', '"power_kw": ' + "9" * 5000).encode(),
            "power_kw: This is not a finite",
        ),
        (TEXT.replace("183.33", "[" * 100 + "]" * 100).encode(), "over 100 levels"),
        (b"[" * 200_000, "nested too deeply"),
        (b" " * 50_000_001, "larger than 50 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_faulty_file_is_refused_with_its_cause(data, message):
    with pytest.raises(CaseError, match=message):
        read_case(data)
