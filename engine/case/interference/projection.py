"""Coordinate systems. pyproj is imported late, since a ripple case does not need it."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from engine.case.faults import Fault, FieldError, Path
from engine.wording import phrase, rounded

if TYPE_CHECKING:
    from pyproj import CRS, Transformer

Points = NDArray[np.float64]

LOCAL, DEGREES = "local", "EPSG:4326"
MAX_ROUTE_KM = 2000
# Routes cross borders, and UTM zones are used far beyond their six degrees.
_MARGIN_DEG = 6


def system_of(code: str) -> "CRS":
    """Only EPSG codes: other notations of PROJ can name files."""
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    number = re.fullmatch(r"(?:epsg:)? ?(\d{4,6})", code.strip().lower(), re.ASCII)
    try:
        system = CRS.from_epsg(int(number[1])) if number else None
    except CRSError:
        system = None
    if system is None or not (system.is_geographic or system.is_projected):
        raise FieldError(phrase("Give the EPSG code of a map's coordinate system, such as EPSG:31287."))
    return system


@lru_cache(maxsize=64)
def _transformer(system: "CRS") -> "Transformer":
    from pyproj import Transformer

    return Transformer.from_crs(system, DEGREES, always_xy=True)


def to_degrees(points: Points, system: "CRS", margin_deg: float = _MARGIN_DEG) -> Points:
    """Longitude and latitude. Raises `FieldError` where the points cannot belong to that system."""
    if system.is_geographic and (np.abs(points) > (180, 90)).any():
        raise FieldError(
            phrase(
                "These are not longitude and latitude in degrees. If they are metres, name their "
                "coordinate system."
            )
        )
    degrees = np.column_stack(_transformer(system).transform(points[:, 0], points[:, 1]))
    west, south, east, north = system.area_of_use.bounds if system.area_of_use else (-180, -90, 180, 90)
    low, high = (west if west < east else -180, south), (east if west < east else 180, north)
    if not ((degrees >= np.subtract(low, margin_deg)) & (degrees <= np.add(high, margin_deg))).all():
        raise FieldError(phrase("These points lie outside the area of {system}.", system=system.name))
    return degrees


def length_km(degrees: Points) -> float:
    from pyproj import Geod

    return Geod(ellps="WGS84").line_length(degrees[:, 0], degrees[:, 1]) / 1000


def to_metres(degrees: Sequence[Points], centre: Points) -> list[Points]:
    """East and north of the centre, in a projection that is within 0.1 % of true out to 500 km."""
    from pyproj import Proj

    project = Proj(proj="aeqd", lon_0=float(centre[0]), lat_0=float(centre[1]), ellps="WGS84")
    return [np.column_stack(project(points[:, 0], points[:, 1])) for points in degrees]


def route_faults(code: str, routes: Mapping[Path, Sequence[Sequence[float]]]) -> list[Fault]:
    if not routes and code == DEGREES:
        return []
    try:
        system = None if code == LOCAL else system_of(code)
    except FieldError as error:
        return [Fault(("crs",), error.wording)]
    faults = []
    for path, route in routes.items():
        points = np.array(route, dtype=float)
        try:
            km = (
                length_km(to_degrees(points, system))
                if system
                else np.hypot(*np.diff(points, axis=0).T).sum() / 1000
            )
        except FieldError as error:
            faults.append(Fault(path, error.wording))
            continue
        # Degrees that are read as metres make a route of a few centimetres.
        if not 0.001 <= km <= MAX_ROUTE_KM:
            wording = phrase(
                "This route would be {km} km long. Accepted: 0.001 to {most}. Check the coordinate system.",
                km=rounded(km),
                most=MAX_ROUTE_KM,
            )
            faults.append(Fault(path, wording))
    return faults
