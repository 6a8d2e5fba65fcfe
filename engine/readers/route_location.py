"""Where on earth a route file lies. What the file leaves open is asked, never guessed."""

from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from engine.arrays import Floats
from engine.case.faults import FieldError
from engine.case.interference.projection import DEGREES, length_km, system_of, to_degrees
from engine.readers.route_file import Feature, RouteFile

if TYPE_CHECKING:
    from pyproj import CRS

# Offered for metres that name no system: Austria, UTM, Germany, Switzerland, Czechia, Europe, the web.
_USUAL_SYSTEMS = [31287, 31254, 31255, 31256, 31257, 31258, 31259, 25832, 25833, 25834]
_USUAL_SYSTEMS += [31466, 31467, 31468, 31469, 2056, 21781, 5514, 5513, 3035, 3857]
_EUROPE = (-11, 35), (32, 71)


@dataclass(frozen=True)
class Reading:
    """One way to read the file's numbers, with what it would mean."""

    key: str
    system: "CRS"
    swapped: bool
    longitude: float
    latitude: float
    length_km: float  # of the longest piece

    @property
    def in_europe(self) -> bool:
        (west, south), (east, north) = _EUROPE
        return west <= self.longitude <= east and south <= self.latitude <= north

    def degrees(self, points: Floats) -> Floats:
        return to_degrees(points[:, ::-1] if self.swapped else points, self.system)

    def located(self, features: list[Feature]) -> list[Feature]:
        pieces = [piece for feature in features for piece in feature.pieces]
        moved = iter(np.split(self.degrees(np.vstack(pieces)), np.cumsum([len(piece) for piece in pieces])))
        return [Feature(feature.name, [next(moved) for _ in feature.pieces]) for feature in features]


def readings_of(file: RouteFile, code: str = "") -> tuple[list[Reading], bool]:
    """The readings that fit, and whether the first is beyond doubt. `code` is the user's own EPSG code."""
    system = system_of(code) if code else file.system
    own = _fitting(file, system, code or "file", margin_deg=6) if system else []
    if own:
        as_given = not own[0].swapped and (len(own) == 1 or own[0].in_europe or not own[1].in_europe)
        return own, as_given and (file.east_first or len(own) == 1)
    if code:
        return [], False
    codes = (DEGREES, *(f"EPSG:{number}" for number in _USUAL_SYSTEMS))
    fitting = [reading for each in codes for reading in _fitting(file, system_of(each), each, margin_deg=0.2)]
    return [each for each in fitting if each.in_europe or each.system.is_geographic], False


def _fitting(file: RouteFile, system: "CRS", key: str, margin_deg: float) -> list[Reading]:
    pieces = [piece for feature in file.features for piece in feature.pieces]
    longest = max(pieces, key=lambda piece: float(np.abs(np.diff(piece, axis=0)).sum()))
    points = np.vstack(pieces)
    extremes = points[[*points.argmin(axis=0), *points.argmax(axis=0)]]
    readings = []
    for order in (1, -1):
        with suppress(FieldError):
            to_degrees(extremes[:, ::order], system, margin_deg)
            degrees = to_degrees(longest[:, ::order], system)
            longitude, latitude = np.median(degrees, axis=0).tolist()
            if (km := length_km(degrees)) > 0.001:
                readings.append(Reading(f"{key}/{order}", system, order < 0, longitude, latitude, km))
    return readings
