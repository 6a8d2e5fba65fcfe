"""Lists of points that are no CSV, rewritten line by line so that the reader of tables takes them."""

import re
from collections import Counter

_SAMPLE_CHARACTERS = 100_000
_NUMBER = re.compile(r"[NSEW]?[+-]?\d+(?:[.,]\d+)?(?:°[\d.,'′″]*)?[NSEWOVZJ]?")
_WIDE_GAP = re.compile(r"\s{2,}|\t")
_ANY_GAP = re.compile(r"\s+")
# A space between thousands, as in 744 100,25.
_DIGIT_GROUPS = re.compile(r"(?<=\d)(?<![.,]\d)(?<![.,]\d\d)(?<![.,]\d{3})(?<!\d{4}) (?=\d{3}(?!\d))")
# The mark for seconds in 48°12'30", which CSV would take for a quotation mark.
_SECONDS_MARK = re.compile(r"""(\d['′’] ?\d\d?(?:[.,]\d{1,12})?)"(?!")""")
# "Y [m]" and "Číslo bodu" are one title each.
_BETWEEN_TITLES = re.compile(r"\s++(?![\[(]|bodu\b)")


def as_table(text: str) -> str:
    """Returns the text with tabs between its columns if spaces parted them, and with no `"` for seconds."""
    text = _SECONDS_MARK.sub(r"\1″", text)
    sample = text[:_SAMPLE_CHARACTERS].splitlines()
    # Where wide gaps part all numbers, a single space may stand in a name or group digits.
    has_narrow_gaps = any(_holds_several_numbers(cell) for line in sample for cell in _WIDE_GAP.split(line))
    gaps = [_ANY_GAP] if has_narrow_gaps else [_WIDE_GAP, _ANY_GAP]
    for gap in gaps:
        if width := _width(sample, gap):
            return "\n".join(_with_tabs(line, gap, width) for line in re.split(r"\r\n?|\n", text))
    return text


def _holds_several_numbers(cell: str) -> bool:
    words = _DIGIT_GROUPS.sub("", cell).split()
    return len(words) > 1 and all(map(_NUMBER.fullmatch, words))


def _width(lines: list[str], gap: re.Pattern[str]) -> int:
    """Returns the usual count of columns if such gaps part most lines into numbers, and else 0."""
    lines = [line.strip() for line in lines if re.search(r"\d", line)]
    rows = [gap.split(line) for line in lines if _may_be_spaced(line)]
    widths = Counter(len(cells) for cells in rows if _is_point(cells))
    if 2 * widths.total() <= len(lines):
        return 0
    [(usual_width, _)] = widths.most_common(1)
    return usual_width


def _may_be_spaced(line: str) -> bool:
    """Whether the line has no other separator. A comma must be a decimal mark, and tabs must not part all."""
    if re.search(r"[;|]|\s,|\d,\s|,\d+[.,]\d|\.\d+,|,-", line):
        return False
    return "\t" not in line or bool(re.search(r"[.,]\d+ +-?\d", line))


def _is_point(cells: list[str]) -> bool:
    return sum(bool(_NUMBER.fullmatch(_DIGIT_GROUPS.sub("", cell))) for cell in cells) >= 2


def _with_tabs(line: str, gap: re.Pattern[str], width: int) -> str:
    """Returns a line of numbers or of titles with tabs between its cells, and any other line as one cell."""
    cells = gap.split(line.strip())
    if _is_point(cells) or re.search(r"\d{4}|\d[.,]\d", line):
        return "\t".join(cells)
    # Titles count only if there is one for each column. Otherwise they would stand above the wrong ones.
    for titles in (_BETWEEN_TITLES.split(line.strip("#/ \t")), cells):
        if len(titles) == width:
            return "\t".join(titles)
    return " ".join(line.replace(",", " ").split())
