"""Which rows of a table belong to which line.

A title such as `Leitung` says so. A title such as `name` may mean the line or the point, and an untitled
column may mean anything, so there the labels and the shape of the route decide.
"""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from engine.arrays import Floats
from engine.readers.routes.features import turns_back
from engine.readers.tables.numbers import cell_label
from engine.readers.tables.sheets import cell_at
from engine.readers.text import folded, header_key

NamedRows = list[tuple[str, list[int]]]  # for each line, its name and the positions of its points

# Titles that surely mean the line, titles that may, and words that speak against the latter.
_LINE_TITLES = {
    header_key(each) for each in ("route", "line", "track", "Leitung", "Trasse", "trasa", "vedení")
}
_NAME_TITLE = re.compile(
    r"name|bezeichn|nazev|jmeno|oznaceni|layer|ebene|vrstva|objekt|object|feature"
    r"|route|lini|line|track|leitung|tras[saey]|vedeni|kabel|cable|strecke|circuit|stromkreis|feeder|abgang|vyvod"
    r"|(?<![a-z])(?:f?id|ref)(?![a-z])"
)
_OF_POINT_OR_TYPE = re.compile(r"punkt|point|vertex|bod|typ|art$|druh|lae?nge|length|delka")
_MOST_COLUMNS = 12
# A line has two rows or more. A little is added for single rows, such as a station or a total.
_MOST_NAMES_PER_ROW = 0.6
# A step that is this much longer than all others in both lines leads from one to the other.
_JUMP_RATIO = 1.5
# Two lines run out and back if the cosine between their directions is below this.
_OPPOSITE_COSINE = -0.9
# The rows zigzag if the lines on their own are shorter than this share of the way through all rows.
_ZIGZAG_SHARE = 0.75


def label_columns(header: Sequence[str], width: int, axes: Sequence[int]) -> list[int]:
    """Returns the columns that may tell lines apart: those titled as a line, as a name, and then the rest."""

    def rank(column: int) -> tuple[bool, bool]:
        title = cell_at(header, column)
        return not _means_line(title), not _is_name(title)

    others = [column for column in range(width) if column not in axes]
    return sorted(others, key=rank)[:_MOST_COLUMNS]


def split_into_lines(
    points: Floats, header: Sequence[str], columns: Mapping[int, list[str]], row_numbers: Sequence[int]
) -> NamedRows:
    """Returns the lines of a table, by the first sign that tells any apart. Without one, all rows are a line.

    `columns` holds the cells of the `label_columns`, and `row_numbers` shows where rows were empty.
    """
    name = ""
    for column, cells in columns.items():
        title = cell_at(header, column)
        if _means_line(title):
            lines = _by_label(cells)
            if len(lines) == 1:
                name, _ = lines[0]
            elif len(lines) < len(cells):  # else it numbers the rows
                return lines
        elif _is_name(title) and (lines := _by_names(points, cells)):
            return lines
    return (
        _by_untitled_columns(points, list(columns.values()))
        or _by_empty_rows(points, row_numbers)
        or [(name, list(range(len(points))))]
    )


def _by_untitled_columns(points: Floats, columns: list[list[str]]) -> NamedRows:
    """Splits by any column, whatever its title, if its numbers begin again or its label changes at jumps."""
    for cells in columns:
        if lines := _by_restarts(cells) or _at_jumps(points, _runs(_filled(cells))):
            return lines
    for cells in columns:
        # Masts A1, A2 … and B1, B2 … carry their line's name.
        if cells[0][:1].isalpha() and (lines := _at_jumps(points, _runs(_stems(cells)))):
            return lines
    return []


def _by_empty_rows(points: Floats, row_numbers: Sequence[int]) -> NamedRows:
    after_empty_rows = np.flatnonzero(np.diff(row_numbers) > 1) + 1
    return _at_jumps(points, _cut([0, *after_empty_rows.tolist()], len(points)))


def _means_line(title: str) -> bool:
    return header_key(title) in _LINE_TITLES


def _is_name(title: str) -> bool:
    title = folded(title[:200])
    return title == "part" or bool(_NAME_TITLE.search(title) and not _OF_POINT_OR_TYPE.search(title))


def _filled(cells: list[str]) -> list[str]:
    """Returns the cells with each empty one repeating the last, as a merged cell names only its top row."""
    filled = cells[:1]
    for cell in cells[1:]:
        filled.append(cell or filled[-1])
    return filled


def _stems(cells: list[str]) -> list[str]:
    return [cell.rstrip("0123456789-_./ ") for cell in _filled(cells)]


def _by_label(cells: list[str]) -> NamedRows:
    members = defaultdict(list)
    for position, cell in enumerate(_filled(cells)):
        members[cell].append(position)
    return [(cell_label(cell), positions) for cell, positions in members.items()]


def _by_names(points: Floats, cells: list[str]) -> NamedRows:
    """Splits by the cells if they name lines and not points, and else returns nothing.

    Names of lines repeat. They stand in blocks, or else take turns, which makes the rows zigzag.
    """
    if not all(cells) or not 2 <= len(set(cells)) <= _MOST_NAMES_PER_ROW * len(cells):
        return []
    lines = _by_label(cells)
    longer = [positions for _, positions in lines if _has_length(points[positions])]
    are_blocks = all(positions[-1] - positions[0] == len(positions) - 1 for positions in longer)
    zigzags = sum(_length(points[positions]) for positions in longer) < _ZIGZAG_SHARE * _length(points)
    return lines if len(longer) > 1 and (are_blocks or zigzags) else []


def _by_restarts(cells: list[str]) -> NamedRows:
    """Splits where rising point numbers or a chainage begin again at 0 or 1, and else returns nothing."""
    try:
        values = np.array([cell.replace(",", ".") for cell in cells], dtype=float)
    except ValueError:
        return []
    if not np.isfinite(values).all():
        return []
    starts = [0, *(np.flatnonzero(np.diff(values) <= 0) + 1).tolist()]
    if values[0] not in (0, 1) or (values[starts] != values[0]).any():
        return []
    lines = _cut(starts, len(cells))
    return lines if len(lines) > 1 and all(len(positions) > 1 for _, positions in lines) else []


def _runs(cells: list[str]) -> NamedRows:
    """Returns the blocks of rows with the same label, or nothing if the labels are those of points."""
    starts = [n for n, cell in enumerate(cells) if n == 0 or cell != cells[n - 1]]
    if 2 * len(starts) > len(cells):
        return []
    return [(cell_label(cells[positions[0]]), positions) for _, positions in _cut(starts, len(cells))]


def _cut(starts: list[int], count: int) -> NamedRows:
    """Returns nameless blocks of `count` rows in all, which begin at these positions."""
    return [("", list(range(start, end))) for start, end in pairwise([*starts, count])]


def _at_jumps(points: Floats, blocks: NamedRows) -> NamedRows:
    """Returns the blocks if the route jumps at half of the places between them or more, and else nothing.

    It jumps where the step is out of all proportion or turns back, or the next block runs the opposite way.
    """
    lines = [positions for _, positions in blocks if _has_length(points[positions])]
    if len(lines) < 2:
        return []
    steps = np.diff(points, axis=0)
    lengths = np.hypot(*steps.T)
    jumps = 0
    for before, after in pairwise(lines):
        between = after[0] - 1
        longest_within = max(lengths[before[:-1]].max(), lengths[after[:-1]].max())
        is_long = lengths[between] > _JUMP_RATIO * longest_within
        if is_long or turns_back(steps, between) or _run_out_and_back(points[before], points[after]):
            jumps += 1
    return blocks if 2 * jumps >= len(blocks) - 1 else []


def _run_out_and_back(one: Floats, other: Floats) -> bool:
    out = one[-1] - one[0]
    back = other[-1] - other[0]
    return bool(out @ back < _OPPOSITE_COSINE * np.hypot(*out) * np.hypot(*back))


def _has_length(points: Floats) -> bool:
    return bool((points != points[0]).any())


def _length(points: Floats) -> float:
    return float(np.hypot(*np.diff(points, axis=0).T).sum())
