"""The lines of the shapefiles in an archive."""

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

_LINES = (3, 13, 23)  # plain, with heights, with measures
_HEADER_BYTES = 100
_MOST_SYSTEM_CHARACTERS = 100_000


def route_shapes(archive: Archive, stems: list[str]) -> RouteFile:
    """`stems` are the paths of the .shp files, up to and with the dot."""
    found, systems, points = RouteFile(), set(), 0
    try:
        for stem in stems:
            parts = {
                part: archive.read(stem + part)
                for part in ("shp", "shx", "dbf", "prj", "cpg")
                if stem + part in archive.members
            }
            points = _count_points(parts, points)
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
    """None if the file is empty or names no map's system, so that the user is asked."""
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    try:
        system = CRS.from_wkt(decode(data, "likely").strip()[:_MOST_SYSTEM_CHARACTERS])
    except (CaseError, CRSError):
        return None
    return system if system.is_geographic or system.is_projected else None


def _offsets(parts: dict[str, bytes]) -> Iterator[int]:
    """Where each shape begins. An editor may leave old shapes in the file, which only the index skips."""
    if "shx" in parts:
        yield from (2 * words + 8 for words, _ in struct.iter_unpack(">II", parts["shx"][_HEADER_BYTES:]))
        return
    offset = _HEADER_BYTES
    while offset < len(parts["shp"]):
        yield offset + 8
        offset += 8 + 2 * struct.unpack_from(">I", parts["shp"], offset + 4)[0]


def _count_points(parts: dict[str, bytes], count: int) -> int:
    """From the shapes' headers, before any point is read."""
    shp = parts["shp"]
    if struct.unpack_from(">i96x", shp)[0] != 9994:
        raise ValueError
    for offset in _offsets(parts):
        (kind,) = struct.unpack_from("<i", shp, offset)
        stated = struct.unpack_from("<II", shp, offset + 36) if kind in _LINES else ()
        if max(stated, default=0) > len(shp):
            raise ValueError
        count += max((1, *stated))
        check_points(count)
    return count


def _add_lines(parts: dict[str, bytes], found: RouteFile) -> None:
    shp, names = parts["shp"], _names(parts)
    for offset in _offsets(parts):
        name = next(names, "")
        if name is None:
            continue
        if struct.unpack_from("<i", shp, offset)[0] not in _LINES:
            found.ignored += 1
            continue
        pieces, count = struct.unpack_from("<II", shp, offset + 36)
        starts = [*struct.unpack_from(f"<{pieces}I", shp, offset + 44), count]
        if starts[0] or starts != sorted(starts):
            raise ValueError
        points = np.frombuffer(shp, "<f8", 2 * count, offset + 44 + 4 * pieces).reshape(-1, 2)
        found.add(name, [points[start:end] for start, end in pairwise(starts)])


def _names(parts: dict[str, bytes]) -> Iterator[str | None]:
    """One for each shape, and None for a shape that is marked as deleted."""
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
    fields = [each[0] for each in table.fields[1:]]
    keys = {field: key for field in fields if (key := header_key(text(field))) in NAME_KEYS}
    for number in range(len(table)):
        record = table.record(number, fields=list(keys))
        if record is None:
            yield None
        else:
            yield name_of({keys[field]: text(value) for field, value in record.as_dict().items()})
