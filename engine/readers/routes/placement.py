"""Where on earth a route file lies. What the file leaves open is asked, never guessed."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from engine.arrays import Floats
from engine.case.projection import (
    BORDER_MARGIN_DEG,
    DEGREES,
    has_known_area,
    length_km,
    placement_doubt,
    system_of,
    to_degrees,
)
from engine.readers.routes.features import Feature, RouteFile, in_europe, named_system
from engine.wording import Phrase, phrase

if TYPE_CHECKING:
    from pyproj import CRS

# Offered where the file names no system that fits.
_USUAL_SYSTEMS = (
    *(31287, 31254, 31255, 31256, 31257, 31258, 31259, 31281, 31282, 31283),  # Austria
    *(25832, 25833, 25834),  # UTM
    *(31466, 31467, 31468, 31469),  # Germany
    *(2056, 21781),  # Switzerland
    *(5514, 5513),  # Czechia, with negative and with positive numbers
    *(3035, 3857),  # Europe and the web
    *(4312, 4156),  # degrees on the Austrian and the Czech datum
)
# Narrower than for a system that is named, to keep the list short.
_OFFER_MARGIN_DEG = 0.2


@dataclass(frozen=True)
class Placement:
    """One way to read the file's numbers, with what it would mean."""

    key: str
    system: "CRS"
    swapped: bool
    longitude: float
    latitude: float
    length_km: float  # of the longest piece

    @property
    def in_europe(self) -> bool:
        return in_europe(self.longitude, self.latitude)

    def degrees(self, points: Floats) -> Floats:
        return to_degrees(points[:, ::-1] if self.swapped else points, self.system)

    def fits(self, feature: Feature) -> bool:
        """Whether a further line can be placed in the same way."""
        points = np.vstack(feature.pieces)
        return placement_doubt(points[:, ::-1] if self.swapped else points, self.system) is None

    def located(self, features: list[Feature]) -> list[Feature]:
        pieces = [piece for feature in features for piece in feature.pieces]
        moved = iter(np.split(self.degrees(np.vstack(pieces)), np.cumsum([len(piece) for piece in pieces])))
        return [Feature(feature.name, [next(moved) for _ in feature.pieces]) for feature in features]


def placements_of(file: RouteFile, code: str = "") -> tuple[list[Placement], bool]:
    """The readings that fit, and whether the first is beyond doubt. `code` is the user's own EPSG code."""
    system = named_system(code) if code else file.system
    own = _fitting(file, system, code or "file", BORDER_MARGIN_DEG) if system else []
    if own:
        as_given = not own[0].swapped and (len(own) == 1 or own[0].in_europe or not own[1].in_europe)
        has_clear_order = file.east_first or len(own) == 1
        return own, as_given and has_clear_order and has_known_area(own[0].system)
    if code:
        return [], False
    codes = (DEGREES, *(f"EPSG:{number}" for number in _USUAL_SYSTEMS))
    fitting = [
        reading for each in codes for reading in _fitting(file, system_of(each), each, _OFFER_MARGIN_DEG)
    ]
    return [each for each in fitting if each.in_europe or each.system.is_geographic], False


def system_doubt(file: RouteFile, code: str = "") -> Phrase | None:
    """What speaks against the system that the user or else the file names, with the axes as written."""
    system = named_system(code) if code else file.system
    if system is None:
        return None
    if doubt := placement_doubt(_extremes(file), system):
        return doubt
    if not has_known_area(system):
        return phrase("The file's coordinate system has no known area of use, so check the route's place.")
    return None


def _fitting(file: RouteFile, system: "CRS", key: str, margin_deg: float) -> list[Placement]:
    pieces = [piece for feature in file.features for piece in feature.pieces]
    longest = max(pieces, key=lambda piece: float(np.abs(np.diff(piece, axis=0)).sum()))
    extremes = _extremes(file)
    readings = []
    for order in (1, -1):
        if placement_doubt(extremes[:, ::order], system, margin_deg):
            continue
        degrees = to_degrees(longest[:, ::order], system)
        longitude, latitude = np.median(degrees, axis=0).tolist()
        if (km := length_km(degrees)) > 0.001:
            readings.append(Placement(f"{key}/{order}", system, order < 0, longitude, latitude, km))
    return readings


def _extremes(file: RouteFile) -> Floats:
    """The outermost points along both axes and both diagonals. They stand for all, which may be a million."""
    points = file.points()
    reach = points @ np.array([(1, 0), (0, 1), (1, 1), (1, -1)]).T
    return points[[*reach.argmin(axis=0), *reach.argmax(axis=0)]]
