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
# KML has a Placemark with a list of `coordinates`, or with a Track of `coord`. GPX has a track (`trk`) with
# segments of points, or a route (`rte`) of points.
_FEATURE_TAGS = {"placemark", "trk", "rte"}
_POINT_TAGS = {"coord", "trkpt", "rtept"}
_PIECE_TAGS = {"track", "trkseg", *_FEATURE_TAGS}  # where a run of points ends
_IGNORED_TAGS = {"wpt", "point", "polygon"}
_TAGS = {"name", "coordinates", *_POINT_TAGS, *_PIECE_TAGS, *_IGNORED_TAGS}
# No line gets this far from one point to the next, but numbers that are grouped wrongly do.
_LONGEST_STEP_DEG = 5


def read_kml_or_gpx(text: str) -> RouteFile:
    """Returns the file's lines. Both formats are in degrees of WGS 84."""
    # These tags count the points of a track far sooner than parsing does.
    check_points(sum(map(text.count, ("<trkpt", "<rtept", "<gx:coord>"))))
    text = re.sub(r"^<\?xml[^>]*>", "", text.lstrip())  # its encoding is settled
    features, ignored = _parse(text)
    if not features:
        check_root(text)
    found = RouteFile(system=system_of(DEGREES), ignored=ignored)
    for name, lines in features:
        found.add(name, [_kml_points(line, name) if isinstance(line, str) else line for line in lines])
    check_points(found.count_points())
    return found


def _parse(text: str) -> tuple[list[tuple[str, list[Any]]], int]:
    """Returns the name and the lines of each feature, and the count of single points and areas.

    A line is a list of points, or the text of KML's `coordinates`. No number is converted yet, so that a
    file with too many points is refused before that takes time.
    """
    chunks = (text[n : n + _CHUNK_CHARACTERS].encode() for n in range(0, len(text), _CHUNK_CHARACTERS))
    features = []
    point_count = ignored = 0
    # These three belong to the feature that is open.
    name = ""
    lines: list[Any] = []
    points: list[Any] = []
    for tag, parent, attributes, content in elements(chunks, _TAGS):
        if tag in _POINT_TAGS:
            if tag == "coord":
                points.append(content.split(maxsplit=3))
            else:
                points.append((attributes.get("lon"), attributes.get("lat")))
            point_count += 1
        elif tag == "coordinates" and parent == "linestring":
            check_points(point_count + content.count(",") // 3)  # a low estimate, before it is split
            lines.append(content)
            point_count += len(_words(content)) or 1
        elif tag == "name" and parent in _FEATURE_TAGS:
            name = content
        elif tag in _IGNORED_TAGS:
            ignored += 1
        check_points(point_count)
        if points and tag in _PIECE_TAGS:
            lines.append(points)
            points = []
        if tag in _FEATURE_TAGS:
            if lines:
                features.append((name, lines))
            name = ""
            lines = []
    return features, ignored


def _words(text: str) -> list[str]:
    """Returns one word for each point, if the text keeps to KML. Some programs put spaces beside commas."""
    if re.search(r"\s,|,\s", text):
        text = ",".join(part.strip() for part in text.split(","))
    return text.split(maxsplit=MAX_POINTS)


def _kml_points(text: str, name: str) -> Floats | Sequence[Any]:
    """Returns the points in the text of `coordinates`.

    KML wants commas within a point and spaces between points. Another list is read if only one way fits.
    """
    words = _words(text)
    has_decimal_points = "." in text
    if all(word.rstrip(",").count(",") in (1, 2) for word in words):
        points = [word.split(",") for word in words]
        if has_decimal_points or len(points) < 2 or _is_line(_floats([point[:2] for point in points])):
            return points
    elif has_decimal_points:
        regrouped = _regrouped(_floats(text.replace(",", " ").split()))
        if regrouped is not None:
            return regrouped
    wording = phrase(
        "The line {name} has a point that is not two numbers and a height. Write decimal points, commas "
        "within a point, and spaces between points.",
        name=quoted(name),
    )
    raise refuse_file(wording)


def _regrouped(numbers: Floats) -> Floats | None:
    """Returns the points in a flat list of numbers, or None unless exactly one grouping makes a line.

    A point has two numbers, or three with a height, or four with a measure.
    """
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
    """Returns the words as numbers, or a single NaN if any word is no number."""
    try:
        return np.array(words, dtype=float)
    except ValueError:
        return np.full((1, 1), np.nan)


def _is_line(points: Floats) -> bool:
    are_degrees = (np.abs(points) <= (180, 90)).all()
    return bool(are_degrees and (np.abs(np.diff(points, axis=0)) < _LONGEST_STEP_DEG).all())
