"""The checks of a pipe's data against the rest of its case. Each field is valid alone when they run."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from engine.case.faults import Fault, Path
from engine.case.interference.pipe import EARTH_FROM_JOINT_KM
from engine.case.projection import LOCAL, route_km, system_of
from engine.wording import Phrase, phrase, rounded

if TYPE_CHECKING:
    from engine.case.interference.case import InterferenceCase

_PIPE = ("target", "pipe")
# A place may lie beyond the end by this share, since a route's length is shown rounded. It counts as the end.
_BEYOND_THE_END = 0.001
_ROUNDING_KM = 1e-9


def pipe_contradictions(case: "InterferenceCase") -> Iterator[Fault]:
    """Yields a fault for each field that cannot be used together with the pipe's data."""
    pipe = case.target.pipe
    if pipe is None:
        return
    if not case.target.is_pipeline:
        yield Fault(_PIPE, phrase("A pipe's data are for a pipeline, but the target is a telecom line."))
        return
    yield from _of_sources(case)


def _of_sources(case: "InterferenceCase") -> Iterator[Fault]:
    with_sections = [number for number, source in enumerate(case.sources) if source.sections]
    for number in with_sections[1:]:
        wording = phrase(
            "With the pipe's data only one source may have sections, since sections do not say where along "
            "the pipe another source lies. Give routes instead."
        )
        yield Fault(("sources", number, "sections"), wording)
    for number, source in enumerate(case.sources):
        for name, currents in (("fault", source.fault), ("normal", source.normal)):
            if currents and currents.measured_v is not None:
                wording = phrase(
                    "A measured voltage cannot be used with the pipe's data, since it does not say how the "
                    "voltage runs along the pipe."
                )
                yield Fault(("sources", number, name, "measured_v"), wording)


def are_too_close(earth_km: float, joint_km: float) -> bool:
    """Whether an earth lies so near to a joint that a case refuses it."""
    return abs(earth_km - joint_km) <= EARTH_FROM_JOINT_KM + _ROUNDING_KM


def misplaced_on_the_pipe(case: "InterferenceCase") -> Iterator[Fault]:
    """Yields a fault for each earth and joint that cannot lie where it is given. The routes must be sound."""
    pipe = case.target.pipe
    if pipe is None or not (pipe.earths or pipe.joints_km):
        return
    places: dict[Path, float] = {}
    for number, earth in enumerate(pipe.earths):
        places["earths", number, "at_km"] = earth.at_km
    for number, km in enumerate(pipe.joints_km):
        places["joints_km", number] = km
    end_km = max(_route_km(case), _sections_km(case))
    furthest_km = end_km * (1 + _BEYOND_THE_END)
    for path, km in places.items():
        if km > furthest_km:
            yield Fault((*_PIPE, *path), _beyond(km, end_km))

    def as_calculated(km: float) -> float:
        return end_km if end_km < km <= furthest_km else km

    for number, earth in enumerate(pipe.earths):
        near_km = [
            km for km in pipe.joints_km if are_too_close(as_calculated(earth.at_km), as_calculated(km))
        ]
        if near_km and earth.at_km <= furthest_km:
            yield Fault((*_PIPE, "earths", number, "at_km"), _at_a_joint(near_km[0]))


def _at_a_joint(joint_km: float) -> Phrase:
    return phrase(
        "This earthing point lies within 10 m of the insulating joint at km {km}, so it is not clear which "
        "side it earths. Place it more than 10 m before or after the joint.",
        km=joint_km,
    )


def _beyond(km: float, end_km: float) -> Phrase:
    return phrase(
        "The pipe is {length} km long, so km {km} lies beyond it. Count in km from its start.",
        km=km,
        length=rounded(end_km, km, digits=4),
    )


def _route_km(case: "InterferenceCase") -> float:
    if not case.target.route:
        return 0
    system = None if case.crs == LOCAL else system_of(case.crs)
    return route_km(np.array(case.target.route), system)


def _sections_km(case: "InterferenceCase") -> float:
    return max(sum(section.length_km for section in source.sections or ()) for source in case.sources)
