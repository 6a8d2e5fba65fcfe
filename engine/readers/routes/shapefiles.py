"""The lines of the shapefiles in an archive.

A shapefile is several files with one stem: the shapes (.shp), their index (.shx), their names and other
properties (.dbf), the coordinate system (.prj), and the encoding of the names (.cpg). The shapes are unpacked
here and not by pyshp, so that their points can be counted before any is read.
"""

import io
import struct
import warnings
from collections.abc import Iterator
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from engine.case.faults import CaseError
from engine.readers.archive import Archive
from engine.readers.routes.features import NAME_KEYS, RouteFile, check_points, name_of
from engine.readers.text import decode, header_key, refuse_file
from engine.wording import phrase

if TYPE_CHECKING:
    from pyproj import CRS

_ENDINGS = ("shp", "shx", "dbf", "prj", "cpg")
_FILE_CODE = 9994  # with which a .shp file begins
_HEADER_BYTES = 100  # of a .shp or .shx file
_RECORD_HEADER_BYTES = 8  # before each shape: its number and its length
_WORD_BYTES = 2  # the format counts lengths and offsets in such words
_LINE_TYPES = (3, 13, 23)  # plain, with heights, with measures
# A line has its type and bounding box, its counts of pieces and points, each piece's start, and the points.
_COUNTS_AT = 36
_STARTS_AT = 44
_MOST_SYSTEM_CHARACTERS = 100_000


def read_shapefiles(archive: Archive, stems: list[str]) -> RouteFile:
    """Returns the lines of all shapefiles. `stems` are their paths, up to and with the dot before `shp`."""
    found = RouteFile()
    systems = set()
    point_count = 0
    try:
        for stem in stems:
            parts = {each: archive.read(stem + each) for each in _ENDINGS if stem + each in archive.members}
            point_count = _count_points(parts, point_count)
            before = len(found.features)
            with warnings.catch_warnings(action="ignore"):
                _add_lines(parts, found)
            if len(found.features) > before:
                systems.add(system_of_prj(parts.get("prj", b"")))
    except CaseError:
        raise
    except Exception as error:  # pyshp fails in many ways on a damaged file
        raise refuse_file(
            phrase("The shapefile cannot be read ({cause}).", cause=type(error).__name__)
        ) from None
    if len(systems) > 1:
        raise refuse_file(
            phrase("The archive's shapefiles have different coordinate systems. Upload one of them.")
        )
    found.system = next(iter(systems), None)
    return found


def system_of_prj(data: bytes) -> "CRS | None":
    """Returns the system in a .prj file, or None if it names no map's system, so that the user is asked."""
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    try:
        system = CRS.from_wkt(decode(data, "likely").strip()[:_MOST_SYSTEM_CHARACTERS])
    except (CaseError, CRSError):
        return None
    return system if system.is_geographic or system.is_projected else None


def _offsets(parts: dict[str, bytes]) -> Iterator[int]:
    """Yields where each shape begins. An editor may leave old shapes behind, which only the index skips."""
    if "shx" in parts:
        for offset_words, _ in struct.iter_unpack(">II", parts["shx"][_HEADER_BYTES:]):
            yield _WORD_BYTES * offset_words + _RECORD_HEADER_BYTES
        return
    offset = _HEADER_BYTES
    while offset < len(parts["shp"]):
        yield offset + _RECORD_HEADER_BYTES
        _, length_words = struct.unpack_from(">II", parts["shp"], offset)
        offset += _RECORD_HEADER_BYTES + _WORD_BYTES * length_words


def _count_points(parts: dict[str, bytes], count: int) -> int:
    """Returns `count` with the points that the shapes state added, and refuses too many on the way."""
    shp = parts["shp"]
    if struct.unpack_from(">i96x", shp)[0] != _FILE_CODE:
        raise ValueError
    for offset in _offsets(parts):
        (kind,) = struct.unpack_from("<i", shp, offset)
        stated = struct.unpack_from("<II", shp, offset + _COUNTS_AT) if kind in _LINE_TYPES else ()
        if max(stated, default=0) > len(shp):
            raise ValueError
        count += max((1, *stated))
        check_points(count)
    return count


def _add_lines(parts: dict[str, bytes], found: RouteFile) -> None:
    """Adds each shape that is a line to `found`. Raises any error for a damaged file."""
    shp = parts["shp"]
    names = _names(parts)
    for offset in _offsets(parts):
        name = next(names, "")
        if name is None:  # the shape is deleted
            continue
        if struct.unpack_from("<i", shp, offset)[0] not in _LINE_TYPES:
            found.ignored += 1
            continue
        pieces, count = struct.unpack_from("<II", shp, offset + _COUNTS_AT)
        starts = [*struct.unpack_from(f"<{pieces}I", shp, offset + _STARTS_AT), count]
        if starts[0] or starts != sorted(starts):
            raise ValueError
        points = np.frombuffer(shp, "<f8", 2 * count, offset + _STARTS_AT + 4 * pieces).reshape(-1, 2)
        found.add(name, [points[start:end] for start, end in pairwise(starts)])


def _names(parts: dict[str, bytes]) -> Iterator[str | None]:
    """Yields a name for each shape, and None for a shape that is marked as deleted."""
    import shapefile

    if "dbf" not in parts:
        return
    declared = decode(parts.get("cpg", b"")[:40], "likely").strip().removeprefix("ANSI ")

    def text(value: Any) -> Any:
        if not isinstance(value, str):
            return value
        data = value.encode("latin-1")
        try:
            return decode(data, "likely", declared=declared)
        except CaseError:  # a field's width cuts the last letter in two
            return data.decode(errors="ignore")

    # Latin-1 keeps the bytes, for `decode`.
    table = shapefile.Reader(dbf=io.BytesIO(parts["dbf"]), encoding="latin-1")
    fields = [each[0] for each in table.fields[1:]]  # the first is the mark of deletion
    all_keys = {field: header_key(text(field)) for field in fields}
    keys = {field: key for field, key in all_keys.items() if key in NAME_KEYS}
    for number in range(len(table)):
        record = table.record(number, fields=list(keys))
        if record is None:
            yield None
        else:
            yield name_of({keys[field]: text(value) for field, value in record.as_dict().items()})
