"""The doubts that keep a voltage from passing although it keeps its limit. Each makes a finding `review`."""

from collections.abc import Iterator
from typing import NamedTuple, assert_never

from engine.case.fields import CaseModel
from engine.case.interference.case import SoilLayers
from engine.case.interference.currents import NormalOperation, ShortCircuit
from engine.case.interference.guide_values import standard_soil_ohm_m
from engine.case.interference.lines import Source
from engine.findings import at_most
from engine.interference import diagrams, limits
from engine.interference.exposure import Exposure
from engine.interference.induction import Induction
from engine.interference.reduction import Screening
from engine.interference.voltages import Voltage
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _

USUAL_HEIGHT_M = 100  # ours: beyond it, a height above sea level was probably typed
LEAST_MEASURED_SHARE = 0.1  # ours: of the calculated voltage
SHEATH_CURVE = "target.sheath_curve"
_PIPE = "target.pipe"

_PIPE_DATA = phrase(
    "The applicant must give the pipe's diameter, coating, ends, earths and insulating joints, from which "
    "that is calculated."
)
_CONFIRM_HEIGHT = _("Heights count from the ground, so an engineer must confirm {height} m ({field}).")


class VoltageDoubt(NamedTuple):
    """A sentence that says what is missing or suspect, and who must settle it."""

    path: str | None  # of the field that would settle it, if there is one
    wording: Phrase


def if_remote(exposure: Exposure) -> Iterator[VoltageDoubt]:
    """Yields a doubt if the routes lie far apart, as when they were read in different coordinate systems."""
    if exposure.is_remote:
        wording = phrase(
            "{source} comes no nearer to the target than {km} km, so the applicant must check both routes "
            "and their coordinates.",
            source=exposure.designator,
            km=rounded(exposure.nearest_m / 1000),
        )
        yield VoltageDoubt(exposure.path("route"), wording)


def missing_limit(path: str) -> VoltageDoubt:
    """Returns the doubt about a pipeline whose operator has not set the limit in this field."""
    return VoltageDoubt(
        path, phrase("A pipeline's limits are in TE 7, so the operator must supply the limit.")
    )


def if_without_limits(induction: Induction, path: str) -> Iterator[VoltageDoubt]:
    """Yields a doubt for a pipeline with no limit at all. That never passes, even with nothing to judge."""
    target = induction.case.target
    if target.is_pipeline and target.fault_limit_v is None and target.normal_limit_v is None:
        yield missing_limit(path)


def of_pipe(induction: Induction, volts: float, limit_v: float) -> Iterator[VoltageDoubt]:
    """Yields doubts for a pipeline whose greatest EMF does not prove its voltage to soil low enough."""
    if not induction.case.target.is_pipeline:
        return
    if not at_most(volts, limit_v):
        reason = phrase("The EMF on a part of the pipe exceeds the limit, so its voltage to soil is needed.")
    elif not at_most(volts, induction.passing_v(limit_v)):
        reason = resonance(induction, limit_v)
    else:
        return
    yield VoltageDoubt(_PIPE, reason)
    yield VoltageDoubt(_PIPE, _PIPE_DATA)


def resonance(induction: Induction, limit_v: float) -> Phrase:
    """Returns why a long pipe does not pass, although it keeps this limit."""
    return phrase(
        "A pipe longer than {km} km can resonate, so above {volts} V its voltage to soil is needed.",
        km=limits.SHORT_PIPE_KM,
        volts=rounded(induction.passing_v(limit_v)),
    )


def of_inputs(voltage: Voltage, currents: ShortCircuit | NormalOperation) -> Iterator[VoltageDoubt]:
    """Yields what is missing or suspect in the data from which this voltage was calculated."""
    yield from _of_sheath(voltage)
    yield from _of_measurement(voltage, _path_of(voltage.exposure, currents))
    yield from of_source(voltage.exposure, currents)


def of_source(exposure: Exposure, currents: ShortCircuit | NormalOperation) -> Iterator[VoltageDoubt]:
    """Yields those of the doubts `of_inputs` that need no EMF, which are all that a pipe's data allow."""
    yield from _of_environment(exposure)
    yield from _of_heights(exposure)
    if isinstance(currents, NormalOperation):
        yield from _of_conductor_heights(exposure, currents)
    yield from _of_diagrams(exposure, currents, _path_of(exposure, currents))


def _path_of(exposure: Exposure, currents: ShortCircuit | NormalOperation) -> str:
    match currents:
        case ShortCircuit():
            return exposure.path("fault")
        case NormalOperation():
            return exposure.path("normal")
        case _:
            assert_never(currents)


def _of_sheath(voltage: Voltage) -> Iterator[VoltageDoubt]:
    exposure = voltage.exposure
    if voltage.sheath.is_off_its_curve:
        wording = phrase(
            "The sheath's curve does not reach {value} V/km, so the applicant must extend it.",
            value=rounded(voltage.sheath.v_per_km or 0),
        )
        yield VoltageDoubt(SHEATH_CURVE, wording)
    factors = exposure.fine_places.factors("far", voltage.sheath.screening)
    if exposure.case.target.is_pipeline and (factors.sheath < 1).any():
        wording = phrase("A pipe has no sheath that screens it, so an engineer must confirm that factor.")
        yield VoltageDoubt("target.reduction.sheath", wording)


def _of_environment(exposure: Exposure) -> Iterator[VoltageDoubt]:
    """A case with two layers has no environment factor, or it would have been refused."""
    soil = exposure.soil
    if isinstance(soil, SoilLayers) or soil >= standard_soil_ohm_m(exposure.source.frequency_hz):
        return
    if (exposure.fine_places.factors("far", Screening()).environment < 1).any():
        wording = phrase(
            "An environment factor already holds the real soil, so an engineer must decide on using both."
        )
        yield VoltageDoubt("soil_ohm_m", wording)


def _of_heights(exposure: Exposure) -> Iterator[VoltageDoubt]:
    """A line that is given as far too high lies further from the other, which lowers the voltage."""
    target_m = exposure.case.target.height_m
    if abs(target_m) > USUAL_HEIGHT_M:
        wording = phrase(_CONFIRM_HEIGHT, height=target_m, field=phrase("Height of the target"))
        yield VoltageDoubt("target.height_m", wording)
    source_m = exposure.source.height_m
    if source_m and abs(source_m) > USUAL_HEIGHT_M:
        yield _height_doubt(exposure, "height_m", _label(Source, "height_m"), source_m)


def _of_conductor_heights(exposure: Exposure, normal: NormalOperation) -> Iterator[VoltageDoubt]:
    """An overhead conductor in the ground is suspect too: its two coordinates were probably swapped."""
    if not normal.phases_m:
        return
    lowest_m = _lowest_conductor_m(exposure.source)
    positions_by_field = {
        "phases_m": normal.phases_m,
        "earth_wires": [wire.position_m for wire in normal.earth_wires],
    }
    for name, positions in positions_by_field.items():
        heights_m = [height_m for _right_m, height_m in positions]
        suspect_m = [height_m for height_m in heights_m if not lowest_m < height_m <= USUAL_HEIGHT_M]
        if suspect_m:
            yield _height_doubt(exposure, f"normal.{name}", _label(NormalOperation, name), suspect_m[0])


def _lowest_conductor_m(source: Source) -> float:
    match source.type:
        case "overhead_line" | "railway":
            return 0
        case "cable":
            return -USUAL_HEIGHT_M
        case _:
            assert_never(source.type)


def _height_doubt(exposure: Exposure, name: str, label: Phrase, height_m: float) -> VoltageDoubt:
    field = phrase("{field} of {element}", field=label, element=exposure.designator)
    return VoltageDoubt(exposure.path(name), phrase(_CONFIRM_HEIGHT, height=height_m, field=field))


def _of_measurement(voltage: Voltage, currents_path: str) -> Iterator[VoltageDoubt]:
    """A measurement replaces the calculation, so a slip in it would pass anything."""
    least_v = LEAST_MEASURED_SHARE * voltage.calculated_end_to_end_v
    if voltage.measured_v is not None and voltage.measured_v < least_v:
        wording = phrase(
            "The measurement for {source} comes to less than a tenth of the calculated {value} V, so an "
            "engineer must confirm it.",
            source=voltage.exposure.designator,
            value=rounded(voltage.calculated_end_to_end_v),
        )
        yield VoltageDoubt(f"{currents_path}.measured_v", wording)


def _of_diagrams(
    exposure: Exposure, currents: ShortCircuit | NormalOperation, currents_path: str
) -> Iterator[VoltageDoubt]:
    for diagram in diagrams.rising_outward(currents):
        wording = phrase(
            "In the diagram “{diagram}” of {source} the current rises away from its infeed, so an engineer "
            "must check that its kilometres count from the route's start.",
            source=exposure.designator,
            diagram=_label(type(currents), diagram.field),
        )
        yield VoltageDoubt(f"{currents_path}.{diagram.field}", wording)
    if stretch := diagrams.uncovered_stretch_km(exposure, currents):
        start_km, end_km = stretch
        wording = phrase(
            "The operator of {source} must supply diagrams that cover km {start} to {end}.",
            source=exposure.designator,
            start=round(start_km, 2),
            end=round(end_km, 2),
        )
        yield VoltageDoubt(currents_path, wording)


def _label(model: type[CaseModel], name: str) -> Phrase:
    return Phrase(template=model.model_fields[name].title or "")
