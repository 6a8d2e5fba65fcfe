"""The lines in a KML or GPX file."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from engine.arrays import Floats
from engine.case.faults import quoted
from engine.case.projection import DEGREES, system_of
from engine.readers.routes.features import MAX_POINTS, RouteFile, check_points
from engine.readers.routes.other_formats import check_root
from engine.readers.text import refuse_file
from engine.readers.xml_stream import elements
from engine.wording import phrase

_CHUNK_CHARACTERS = 1 << 16
_NAMED = {"placemark", "trk", "rte"}
_NO_LINES = {"wpt", "point", "polygon"}
_TAGS = {"name", "coordinates", "coord", "trkpt", "rtept", "track", "trkseg", *_NAMED, *_NO_LINES}
# No line gets this far from one point to the next, but numbers that are grouped wrongly do.
_LONGEST_STEP_DEG = 5


def route_markup(text: str) -> RouteFile:
    """Both formats are in degrees of WGS 84."""
    # These tags count the points of a track far sooner than parsing does.
    check_points(sum(map(text.count, ("<trkpt", "<rtept", "<gx:coord>"))))
    text = re.sub(r"^<\?xml[^>]*>", "", text.lstrip())  # its encoding is settled
    chunks = (text[n : n + _CHUNK_CHARACTERS].encode() for n in range(0, len(text), _CHUNK_CHARACTERS))
    found, features = RouteFile(system=system_of(DEGREES)), []
    name, lines, points, count = "", list[Any](), list[Any](), 0
    for tag, parent, attributes, content in elements(chunks, _TAGS):
        if tag in ("trkpt", "rtept", "coord"):
            points.append(
                content.split(maxsplit=3)
                if tag == "coord"
                else (attributes.get("lon"), attributes.get("lat"))
            )
            count += 1
        elif tag == "coordinates" and parent == "linestring":
            check_points(count + content.count(",") // 3)
            lines.append(content)
            count += len(_words(content)) or 1
        elif tag == "name" and parent in _NAMED:
            name = content
        found.ignored += tag in _NO_LINES
        check_points(count)
        if points and tag in ("track", "trkseg", *_NAMED):
            lines.append(points)
            points = []
        if tag in _NAMED:
            features += [(name, lines)] if lines else []
            name, lines = "", []
    if not features:
        check_root(text)
    for name, lines in features:
        found.add(name, [_kml_points(line, name) if isinstance(line, str) else line for line in lines])
    check_points(found.count_points())
    return found


def _words(text: str) -> list[str]:
    """One for each point, if the file keeps to KML. Some programs put spaces beside the commas."""
    if re.search(r"\s,|,\s", text):
        text = ",".join(part.strip() for part in text.split(","))
    return text.split(maxsplit=MAX_POINTS)


def _kml_points(text: str, name: str) -> Floats | Sequence[Any]:
    """KML wants commas within a point and spaces between points. Other lists are read if one way fits."""
    words = _words(text)
    has_decimal_points = "." in text
    if all(word.rstrip(",").count(",") in (1, 2) for word in words):
        points = [word.split(",") for word in words]
        if has_decimal_points or len(points) < 2 or _is_line(_floats([point[:2] for point in points])):
            return points
    elif (
        has_decimal_points and (regrouped := _regrouped(_floats(text.replace(",", " ").split()))) is not None
    ):
        return regrouped
    wording = phrase(
        "The line {name} has a point that is not two numbers and a height. Write decimal points, commas "
        "within a point, and spaces between points.",
        name=quoted(name),
    )
    raise refuse_file(wording)


def _regrouped(numbers: Floats) -> Floats | None:
    """Points of two numbers, of three with a height, or of four with a measure. None unless one way fits."""
    groupings = {width: numbers.reshape(-1, width)[:, :2] for width in (2, 3, 4) if len(numbers) % width == 0}
    fitting = {width: points for width, points in groupings.items() if len(points) > 1 and _is_line(points)}
    if 2 in fitting:
        fitting.pop(4, None)  # every other point of the same line
    if len(fitting) != 1:
        return None
    (points,) = fitting.values()
    has_decimal_commas = not (points % 1).any()
    return None if has_decimal_commas else points


def _floats(words: Sequence[Any]) -> Floats:
    """One NaN, if any word is no number."""
    try:
        return np.array(words, dtype=float)
    except ValueError:
        return np.full((1, 1), np.nan)


def _is_line(points: Floats) -> bool:
    are_degrees = (np.abs(points) <= (180, 90)).all()
    return bool(are_degrees and (np.abs(np.diff(points, axis=0)) < _LONGEST_STEP_DEG).all())
