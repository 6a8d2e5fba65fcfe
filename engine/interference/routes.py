"""The routes and typed sections of a case, in the form in which they are calculated."""

import numpy as np

from engine.arrays import Floats
from engine.case.interference.case import InterferenceCase
from engine.case.interference.lines import Source, Target
from engine.case.projection import LOCAL, system_of, to_degrees, to_metres
from engine.interference.geometry import Polyline, Sections


def routes_in_metres(case: InterferenceCase) -> list[Polyline | None]:
    """Returns the target's route and then each source's, or None for a line that has none.

    All lie in one plane around the target. Each has a point wherever a stretch of its own factors begins or
    ends, so that no section reaches across a change of factor.
    """
    lines: list[Source | Target] = [case.target, *case.sources]
    given = [np.array(line.route) for line in lines if line.route]
    centre = middle_degrees(case)
    if centre is not None:
        given = to_metres([to_degrees(points, system_of(case.crs)) for points in given], centre)
    in_metres = iter(given)
    return [_polyline(next(in_metres), line) if line.route else None for line in lines]


def _polyline(points: Floats, line: Source | Target) -> Polyline:
    return Polyline.through(points).cut_at(1000 * km for km in stretch_ends_km(line))


def middle_degrees(case: InterferenceCase) -> Floats | None:
    """Returns the median longitude and latitude of the target, or None if it has no place on the earth."""
    if case.crs == LOCAL or not case.target.route:
        return None
    degrees = to_degrees(np.array(case.target.route), system_of(case.crs))
    return np.asarray(np.median(degrees, axis=0))


def stretch_ends_km(line: Source | Target) -> list[float]:
    """Returns the places on the line at which its reduction factors may change."""
    return [km for stretch in line.stretches for km in (stretch.from_km, stretch.to_km)]


def typed_sections(source: Source) -> Sections:
    """Returns the sections that the case lists for the source, laid end to end from its `start_km`."""
    typed = source.sections or []
    length_km = np.array([-each.length_km if each.reversed else each.length_km for each in typed])
    source_end_km = source.start_km + length_km.cumsum()
    target_end_km = np.abs(length_km).cumsum()
    return Sections(
        source_start_km=source_end_km - length_km,
        source_end_km=source_end_km,
        target_start_km=target_end_km - np.abs(length_km),
        target_end_km=target_end_km,
        start_m=np.array([each.start_distance_m for each in typed], dtype=float),
        end_m=np.array([each.end_distance_m for each in typed], dtype=float),
    )
