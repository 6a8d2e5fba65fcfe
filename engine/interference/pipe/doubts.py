"""The doubts about a pipe's own data: its length, the shape of its sections, and the unit of its coating."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from engine.case.interference.case import InterferenceCase
from engine.case.interference.pipe import Pipe
from engine.findings import at_most
from engine.interference.doubts import VoltageDoubt
from engine.interference.exposure import Exposure
from engine.interference.induction import Induction
from engine.interference.pipe.induction import PipeInduction
from engine.wording import phrase, rounded

LEAST_USUAL_COATING_OHM_M2 = 1000  # ours: a lower figure may have been meant in kΩ·m²
_SAME_LENGTH = 0.02  # ours: the share by which two lengths of one pipe may differ
_NUDGES_KM = (-1e-9, 1e-9)  # into the section before a place, and into the one after it

# Returns the voltage of one finding, for a pipe that was guessed at.
VoltsOf = Callable[[PipeInduction], float]


def doubts_of_pipe(
    induction: Induction, induced: PipeInduction, volts_of: VoltsOf, limit_v: float
) -> Iterator[VoltageDoubt]:
    """Yields the lengths that disagree, and each other reading of the data that would not keep the limit."""

    def excess_v(readings: Iterable[Induction]) -> float | None:
        volts = max((volts_of(each.on_pipe) for each in readings if each.on_pipe), default=0)
        return None if at_most(volts, limit_v) else rounded(volts, limit_v)

    yield from _of_length(induction, induced)
    if volts := excess_v(_with_coating_in_kiloohms(induction, induced.pipe)):
        wording = phrase(
            "A coating of {given} Ω·m² is that of a nearly bare pipe, and with {given} kΩ·m² the pipe has "
            "{value} V to soil, so an engineer must confirm the unit.",
            given=induced.pipe.coating_ohm_m2,
            value=volts,
        )
        yield VoltageDoubt("target.pipe.coating_ohm_m2", wording)
    if volts := excess_v(at_true_length(induction, induced.pipe)):
        wording = phrase(
            "The pipe is longer than its sections, since its distance changes, and at its full length it has "
            "{value} V to soil, so the applicant must give both routes.",
            value=volts,
        )
        yield VoltageDoubt("target.route", wording)


def _with_coating_in_kiloohms(induction: Induction, pipe: Pipe) -> Iterator[Induction]:
    if pipe.coating_ohm_m2 < LEAST_USUAL_COATING_OHM_M2:
        yield induction.with_pipe(pipe.model_copy(update={"coating_ohm_m2": 1000 * pipe.coating_ohm_m2}))


def at_true_length(induction: Induction, pipe: Pipe) -> Iterator[Induction]:
    """Yields the case with the pipe that also runs aside, within its sections and from one to the next.

    A section's length is measured along the source. Every place keeps its share of its section. One between
    two sections may lie at either end of the pipe that joins them, so both are yielded.
    """
    exposure = induction.exposures[0]
    if exposure.target_route:
        return
    sections = exposure.sections
    own_km = np.hypot(sections.length_km, (sections.end_m - sections.start_m) / 1000)
    before_km = np.append(0, np.abs(sections.start_m[1:] - sections.end_m[:-1])) / 1000
    if (own_km + before_km <= np.abs(sections.length_km) * (1 + _SAME_LENGTH)).all():
        return
    end_km = np.cumsum(before_km + own_km)
    true = replace(sections, target_start_km=end_km - own_km, target_end_km=end_km)
    typed_km = np.column_stack([sections.target_start_km, sections.target_end_km]).ravel()
    true_km = np.column_stack([true.target_start_km, true.target_end_km]).ravel()

    def moved(km: float, nudge_km: float) -> float:
        return round(float(np.interp(km + nudge_km, np.maximum.accumulate(typed_km), true_km)), 4)

    first, second = (_with_places(induction.case, pipe, partial(moved, nudge_km=each)) for each in _NUDGES_KM)
    for case in [first] if first.target.pipe == second.target.pipe else [first, second]:
        yield Induction(case, [replace(exposure, case=case, sections=true)], induction.method)


def _with_places(case: InterferenceCase, pipe: Pipe, moved: Callable[[float], float]) -> InterferenceCase:
    """Returns the case with each place on its target moved."""
    earths = [earth.model_copy(update={"at_km": moved(earth.at_km)}) for earth in pipe.earths]
    pipe = pipe.model_copy(update={"earths": earths, "joints_km": [moved(km) for km in pipe.joints_km]})
    stretches = [
        each.model_copy(update={"from_km": moved(each.from_km), "to_km": moved(each.to_km)})
        for each in case.target.stretches
    ]
    target = case.target.model_copy(update={"pipe": pipe, "stretches": stretches})
    return case.model_copy(update={"target": target})


def _of_length(induction: Induction, induced: PipeInduction) -> Iterator[VoltageDoubt]:
    """The pipe's length sets its voltage, so the lengths that the case shows must agree."""
    pipe = induced.pipe
    stated_km = induction.case.target.length_km or 0
    goes_on = "continues" in (pipe.start, pipe.end)
    if stated_km > induced.length_km * (1 + _SAME_LENGTH) and not goes_on:
        wording = phrase(
            "The pipe is said to be {stated} km long between its insulated ends, but only {drawn} km of it "
            "are described, so the applicant must describe all of it or say which end goes on.",
            stated=stated_km,
            drawn=rounded(induced.length_km),
        )
        yield VoltageDoubt("target.length_km", wording)
    for exposure in induction.exposures:
        yield from _of_sections_on_route(exposure)


def _of_sections_on_route(exposure: Exposure) -> Iterator[VoltageDoubt]:
    """Sections that are shorter than the route do not say beside which of its earths and joints they lie."""
    route = exposure.target_route
    if route and abs(exposure.drawn_length_km - route.length_km) > _SAME_LENGTH * route.length_km:
        wording = phrase(
            "The sections of {source} are {sections} km long together and the pipe's route {route} km, so "
            "the applicant must give sections for the whole pipe, or the route of {source}.",
            source=exposure.designator,
            sections=rounded(exposure.drawn_length_km),
            route=rounded(route.length_km),
        )
        yield VoltageDoubt(exposure.path("sections"), wording)
