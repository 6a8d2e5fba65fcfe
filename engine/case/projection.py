"""Coordinate systems. pyproj is imported late, since a case without routes does not need it."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.case.faults import Fault, FieldError, Path
from engine.case.fixed_route import FixedRoute
from engine.wording import Phrase, phrase, rounded

if TYPE_CHECKING:
    from pyproj import CRS, Transformer

Points = NDArray[np.float64]

LOCAL = "local"  # plain metres, with no place on the earth
DEGREES = "EPSG:4326"
# Degrees that are read as metres make a route of a few centimetres.
_LEAST_ROUTE_KM = 0.001
MAX_ROUTE_KM = 2000
# Routes cross borders, so a system's area counts this much wider.
BORDER_MARGIN_DEG = 0.5
# A zone of UTM or Gauss-Krüger is used for a whole country, far beyond its own strip.
_ZONE_MARGIN_DEG = 6
# Further outside its system's area, a case's route is refused. Nearer, it is only doubted.
_REFUSED_BEYOND_DEG = 6
# How well a .prj must agree with an EPSG system, by PROJ's score, to be given its area.
_LEAST_LIKENESS_PCT = 25
_MOST_LIKE_SYSTEMS = 20
_WGS_84_RADIUS_M = 6_378_137
_WGS_84_ECCENTRICITY_SQUARED = 0.00669437999014
_SHORT_STEP_RAD = 0.0005  # about 3 km
_ROUGH_LENGTH_MARGIN = 1.001


class _Area(NamedTuple):
    """Where a coordinate system may be used, in degrees."""

    west: float
    south: float
    east: float
    north: float

    def holds(self, degrees: Points, margin_deg: float) -> bool:
        """Whether all these points lie in the area, once it is widened by the margin."""
        crosses_date_line = self.west >= self.east
        west, east = (-180, 180) if crosses_date_line else (self.west, self.east)
        south_west = np.subtract((west, self.south), margin_deg)
        north_east = np.add((east, self.north), margin_deg)
        return bool(((degrees >= south_west) & (degrees <= north_east)).all())


def system_of(code: str) -> "CRS":
    """The coordinate system with this EPSG code, such as "EPSG:31287" or "31287". Raises `FieldError`.

    Only EPSG codes are accepted, since other notations of PROJ can name files.
    """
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


def as_points(route: Sequence[Sequence[float]]) -> Points:
    """A checked route as an array. This is three times as quick as `np.array`, which must find the shape."""
    if isinstance(route, FixedRoute):
        return route.array
    return np.fromiter(chain.from_iterable(route), np.float64).reshape(len(route), -1)


def check_degrees(points: Points) -> None:
    """Raise `FieldError` unless these points can be longitudes and latitudes."""
    if (np.abs(points[:, 0]) > 180).any() or (np.abs(points[:, 1]) > 90).any():
        raise FieldError(
            phrase(
                "These are not longitude and latitude in degrees. If they are metres, name their "
                "coordinate system."
            )
        )


def to_degrees(points: Points, system: "CRS") -> Points:
    """The points as longitude and latitude. Raises `FieldError` if they cannot belong to that system.

    The result can be trusted only if `placement_doubt` finds nothing.
    """
    if system.is_geographic:
        check_degrees(points)
    if system.srs == DEGREES and np.isfinite(points).all():  # its area is the whole earth
        return np.array(points[:, :2], dtype=np.float64)
    transformer = _with_datum_shift(system) or _without_datum_shift(system)
    degrees = np.column_stack(transformer.transform(points[:, 0], points[:, 1]))
    if not _area_of(system).holds(degrees, _REFUSED_BEYOND_DEG):
        raise FieldError(_outside(system))
    return degrees


def placement_doubt(points: Points, system: "CRS", margin_deg: float = BORDER_MARGIN_DEG) -> Phrase | None:
    """Why these points cannot be put on the map from this system, or None if they can."""
    if _with_datum_shift(system) is None:
        return _no_shift(system)
    try:
        degrees = to_degrees(points, system)
    except FieldError as error:
        return error.wording
    registered = _registered_as(system)
    if registered and not any(_serves(each, degrees, margin_deg) for each in registered):
        return _outside(system)
    return None


def routes_doubt(code: str, routes: Iterable[Sequence[Sequence[float]] | None]) -> Phrase | None:
    """Why the routes of an accepted case may lie elsewhere than calculated, or None. `code` is its `crs`."""
    if code in (LOCAL, DEGREES):
        return None
    given = [as_points(route) for route in routes if route]
    if not given:
        return None
    return placement_doubt(np.vstack(given), system_of(code))


def has_known_area(system: "CRS") -> bool:
    """Whether `placement_doubt` can tell that points lie outside the system."""
    return bool(_registered_as(system))


@lru_cache(maxsize=64)
def _with_datum_shift(system: "CRS") -> "Transformer | None":
    """The transformation to degrees, or None if no shift from the system's datum to WGS 84 is known."""
    from pyproj import Transformer
    from pyproj.exceptions import ProjError

    if _states_empty_shift(system):
        return None
    try:
        return Transformer.from_crs(system, DEGREES, always_xy=True, allow_ballpark=False)
    except ProjError:
        return None


@lru_cache(maxsize=64)
def _without_datum_shift(system: "CRS") -> "Transformer":
    """A transformation to degrees that is often more than 100 m off.

    It serves only for a case that `routes_doubt` keeps from passing.
    """
    from pyproj import Transformer
    from pyproj.exceptions import ProjError

    try:
        return Transformer.from_crs(system, DEGREES, always_xy=True)
    except ProjError:
        raise FieldError(_no_shift(system)) from None


def _states_empty_shift(system: "CRS") -> bool:
    """Whether the system states a datum shift of 0 that cannot be true.

    Programs write TOWGS84[0,0,0] where they know no shift. It is true only on the ellipsoid of WGS 84.
    """
    if not (system.is_bound and system.coordinate_operation and system.ellipsoid):
        return False
    shift = system.coordinate_operation.towgs84
    return bool(shift) and not any(shift) and system.ellipsoid.semi_major_metre != _WGS_84_RADIUS_M


@lru_cache(maxsize=64)
def _registered_as(system: "CRS") -> "tuple[CRS, ...]":
    """The systems whose areas of use count for this one.

    That is the system itself if it has an area. A .prj seldom has one, and gets the EPSG systems that are
    most like it.
    """
    from pyproj import CRS

    if system.sub_crs_list:  # a map's system, then one of heights
        return _registered_as(system.sub_crs_list[0])
    if system.is_bound and system.source_crs:  # a system with its own datum shift
        return _registered_as(system.source_crs)
    if system.area_of_use:
        return (system,)
    matches = system.list_authority("EPSG", min_confidence=_LEAST_LIKENESS_PCT)
    best = max((each.confidence for each in matches), default=0)
    codes = [each.code for each in matches if each.confidence == best]
    return tuple(CRS.from_epsg(code) for code in codes[:_MOST_LIKE_SYSTEMS])


def _serves(system: "CRS", degrees: Points, margin_deg: float) -> bool:
    """Whether the points lie in the system's area, or for a zone beside it where its datum reaches."""
    if _area_of(system).holds(degrees, margin_deg):
        return True
    projection = system.coordinate_operation
    datum = system.geodetic_crs
    if not (projection and datum and projection.method_name == "Transverse Mercator"):
        return False
    return _area_of(system).holds(degrees, _ZONE_MARGIN_DEG) and _area_of(datum).holds(degrees, margin_deg)


def _area_of(system: "CRS") -> _Area:
    return _Area(*system.area_of_use.bounds) if system.area_of_use else _Area(-180, -90, 180, 90)


def _outside(system: "CRS") -> Phrase:
    return phrase("These points lie outside the area of {system}.", system=system.name[:80])


def _no_shift(system: "CRS") -> Phrase:
    return phrase(
        "No datum shift to WGS 84 is known for the coordinate system '{system}', so a route could lie more "
        "than 100 m off.",
        system=system.name[:80],
    )


def length_km(degrees: Points) -> float:
    """The length of a route in longitude and latitude, along the ellipsoid of WGS 84."""
    from pyproj import Geod

    return Geod(ellps="WGS84").line_length(degrees[:, 0], degrees[:, 1]) / 1000


def rough_length_km(degrees: Points) -> float:
    """What `length_km` gives, to about seven digits and much sooner for a route of many short steps.

    Over a short step, the ellipsoid is a plane with the two radii of curvature at the step's middle.
    """
    east_steps, north_steps = np.radians(np.diff(degrees[:, 0])), np.radians(np.diff(degrees[:, 1]))
    is_long = np.maximum(np.abs(east_steps), np.abs(north_steps)) > _SHORT_STEP_RAD
    cos_squared = np.cos(np.radians(degrees[:-1, 1]) + north_steps / 2) ** 2
    flatness = 1 - _WGS_84_ECCENTRICITY_SQUARED * (1 - cos_squared)
    north_scale = (1 - _WGS_84_ECCENTRICITY_SQUARED) / flatness
    squares = (cos_squared * east_steps**2 + (north_scale * north_steps) ** 2) / flatness
    metres = _WGS_84_RADIUS_M * np.sqrt(squares)
    if is_long.any():
        from pyproj import Geod

        starts, ends = degrees[:-1][is_long], degrees[1:][is_long]
        _azimuths, _back_azimuths, metres[is_long] = Geod(ellps="WGS84").inv(*starts.T, *ends.T)
    return float(metres.sum()) / 1000


def to_metres(degrees: Sequence[Points], centre: Points) -> list[Points]:
    """These routes in metres east and north of the centre.

    The projection is azimuthal equidistant, and within 0.1 % of true out to 500 km.
    """
    from pyproj import Proj

    project = Proj(proj="aeqd", lon_0=float(centre[0]), lat_0=float(centre[1]), ellps="WGS84")
    return [np.column_stack(project(points[:, 0], points[:, 1])) for points in degrees]


def route_faults(code: str, routes: Mapping[Path, Sequence[Sequence[float]]]) -> list[Fault]:
    """The faults of a case's `crs`, which is `code`, and of its routes, which are given by their paths."""
    if not routes and code == DEGREES:
        return []
    try:
        system = None if code == LOCAL else system_of(code)
    except FieldError as error:
        return [Fault(("crs",), error.wording)]
    faults = []
    for path, route in routes.items():
        try:
            _check_length(as_points(route), system)
        except FieldError as error:
            faults.append(Fault(path, error.wording))
    return faults


def route_km(points: Points, system: "CRS | None") -> float:
    """The length of a route in this coordinate system. None is plain metres."""
    if system:
        return length_km(to_degrees(points, system))
    east_steps, north_steps = np.diff(points, axis=0).T
    return float(np.hypot(east_steps, north_steps).sum()) / 1000


def _check_length(points: Points, system: "CRS | None") -> None:
    """Raise `FieldError` unless these points make a route of a plausible length."""
    if system:
        rough_km = rough_length_km(to_degrees(points, system))
        if _LEAST_ROUTE_KM * _ROUGH_LENGTH_MARGIN < rough_km < MAX_ROUTE_KM / _ROUGH_LENGTH_MARGIN:
            return
    km = route_km(points, system)
    if not _LEAST_ROUTE_KM <= km <= MAX_ROUTE_KM:
        raise FieldError(
            phrase(
                "This route would be {km} km long. Accepted: 0.001 to {most}. Check the coordinate system.",
                km=rounded(km),
                most=MAX_ROUTE_KM,
            )
        )
