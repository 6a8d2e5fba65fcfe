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
_SHORTEST_KM = 0.001  # a route that comes out shorter has been read in the wrong unit


@dataclass(frozen=True)
class Placement:
    """One way to put the file's numbers on earth, with the place and the length that the route then has."""

    key: str  # by which a form chooses it: `file` or the system's code, then `/1`, or `/-1` if swapped
    system: "CRS"
    swapped: bool  # the file's second coordinate is taken as the system's first
    longitude: float  # in the middle of the longest piece
    latitude: float
    length_km: float  # of the longest piece

    @property
    def in_europe(self) -> bool:
        """Whether the route would lie roughly in Europe."""
        return in_europe(self.longitude, self.latitude)

    def degrees(self, points: Floats) -> Floats:
        """Returns the file's points as longitude and latitude of WGS 84."""
        return to_degrees(self._in_order(points), self.system)

    def fits(self, feature: Feature) -> bool:
        """Whether a further line can be placed in the same way."""
        return placement_doubt(self._in_order(np.vstack(feature.pieces)), self.system) is None

    def located(self, features: list[Feature]) -> list[Feature]:
        """Returns the features in degrees of WGS 84. All are converted in one call, which is far quicker."""
        pieces = [piece for feature in features for piece in feature.pieces]
        degrees = self.degrees(np.vstack(pieces))
        converted = iter(np.split(degrees, np.cumsum([len(piece) for piece in pieces])))
        return [Feature(feature.name, [next(converted) for _ in feature.pieces]) for feature in features]

    def _in_order(self, points: Floats) -> Floats:
        return points[:, ::-1] if self.swapped else points


def placements_of(file: RouteFile, code: str = "") -> tuple[list[Placement], bool]:
    """Returns the placements that fit the file, and whether the first is beyond doubt.

    `code` is the user's own EPSG code, which goes before the file's system. If the user gives none and the
    file's does not fit, the usual systems are tried. Raises `FieldError` for a code that is not known.
    """
    system = named_system(code) if code else file.system
    own = _fitting(file, system, code or "file", BORDER_MARGIN_DEG) if system else []
    if own:
        return own, _is_beyond_doubt(own, file)
    if code:
        return [], False
    return _in_usual_systems(file), False


def _is_beyond_doubt(own: list[Placement], file: RouteFile) -> bool:
    """Whether the named system may be used unasked. `own` has a placement for each order that fits."""
    first, *others = own
    if first.swapped:
        return False
    if others:
        is_in_europe_only_if_swapped = others[0].in_europe and not first.in_europe
        if is_in_europe_only_if_swapped or not file.east_first:
            return False
    return has_known_area(first.system)


def _in_usual_systems(file: RouteFile) -> list[Placement]:
    fitting = []
    for code in (DEGREES, *(f"EPSG:{number}" for number in _USUAL_SYSTEMS)):
        fitting += _fitting(file, system_of(code), code, _OFFER_MARGIN_DEG)
    return [each for each in fitting if each.in_europe or each.system.is_geographic]


def system_doubt(file: RouteFile, code: str = "") -> Phrase | None:
    """Returns what speaks against the system that the user or else the file names, with the axes as given."""
    system = named_system(code) if code else file.system
    if system is None:
        return None
    if doubt := placement_doubt(_extremes(file), system):
        return doubt
    if not has_known_area(system):
        return phrase("The file's coordinate system has no known area of use, so check the route's place.")
    return None


def _fitting(file: RouteFile, system: "CRS", key: str, margin_deg: float) -> list[Placement]:
    """Returns the placements in this system that fit: with the axes as written, swapped, both or none."""
    pieces = [piece for feature in file.features for piece in feature.pieces]
    longest = max(pieces, key=lambda piece: float(np.abs(np.diff(piece, axis=0)).sum()))
    extremes = _extremes(file)
    placements = []
    for order in (1, -1):
        if placement_doubt(extremes[:, ::order], system, margin_deg):
            continue
        degrees = to_degrees(longest[:, ::order], system)
        longitude, latitude = np.median(degrees, axis=0).tolist()
        km = length_km(degrees)
        if km > _SHORTEST_KM:
            placements.append(Placement(f"{key}/{order}", system, order < 0, longitude, latitude, km))
    return placements


def _extremes(file: RouteFile) -> Floats:
    """Returns the outermost points along both axes and both diagonals. They stand for up to a million."""
    points = file.points()
    reach = points @ np.array([(1, 0), (0, 1), (1, 1), (1, -1)]).T
    return points[[*reach.argmin(axis=0), *reach.argmax(axis=0)]]
