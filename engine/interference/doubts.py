"""What keeps an induced voltage within its limit from passing."""

from collections.abc import Iterator
from typing import NamedTuple

from engine.case.fields import CaseModel
from engine.case.interference.currents import NormalOperation, ShortCircuit
from engine.case.interference.guide_values import standard_soil_ohm_m
from engine.case.interference.lines import Source
from engine.findings import at_most
from engine.interference import diagrams, limits
from engine.interference.exposure import Exposure
from engine.interference.induction import Induction
from engine.interference.voltages import Voltage
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _

USUAL_HEIGHT_M = 100  # ours: beyond it, a height above sea level was probably typed
LEAST_MEASURED_SHARE = 0.1  # ours: of the calculated voltage
SHEATH_CURVE = "target.sheath_curve"

_PIPE_DATA = phrase(
    "That needs the pipe's diameter, coating, ends, earths and insulating joints. A study cannot hold them, "
    "so the engineer calculates it separately and decides."
)


class VoltageDoubt(NamedTuple):
    wording: Phrase
    path: str  # of the field that would settle it

    @classmethod
    def about(cls, path: str, template: str, **values: float | str | Phrase) -> "VoltageDoubt":
        return cls(phrase(template, **values), path)


def if_remote(exposure: Exposure) -> Iterator[VoltageDoubt]:
    """Routes that lie far apart were probably read in different coordinate systems."""
    if exposure.is_remote:
        wording = phrase(
            "{source} comes no nearer to the target than {km} km, so the applicant must check both routes "
            "and their coordinates.",
            source=exposure.designator,
            km=rounded(exposure.nearest_m / 1000),
        )
        yield VoltageDoubt(wording, exposure.path("route"))


def of_limit(study: Induction, volts: float, limit_v: float | None, path: str) -> Iterator[VoltageDoubt]:
    """A pipeline needs the operator's limit, and passes only where its EMF bounds its voltage to soil."""
    if limit_v is None:
        template = _("A pipeline's limits are in TE 7, so the operator must supply the limit.")
        yield VoltageDoubt.about(path, template)
    elif study.case.target.type != "pipeline":
        return
    elif not at_most(volts, limit_v):
        wording = phrase(
            "The EMF on a part of the pipe exceeds the limit, so an engineer must find its voltage to soil."
        )
        yield from (VoltageDoubt(each, "target.pipe") for each in (wording, _PIPE_DATA))
    elif not at_most(volts, study.passing_v(limit_v)):
        yield from (VoltageDoubt(each, "target.pipe") for each in (resonance(study, limit_v), _PIPE_DATA))


def resonance(study: Induction, limit_v: float) -> Phrase:
    """Why a long pipe does not pass, although it keeps this limit."""
    return phrase(
        "A pipe longer than {km} km can resonate, so above {volts} V an engineer must find its voltage "
        "to soil.",
        km=limits.SHORT_PIPE_KM,
        volts=rounded(study.passing_v(limit_v)),
    )


def if_without_limits(study: Induction, path: str) -> Iterator[VoltageDoubt]:
    """A pipeline for which the operator has set no limit at all never passes, even with nothing to judge."""
    target = study.case.target
    if target.type == "pipeline" and target.fault_limit_v is None and target.normal_limit_v is None:
        yield from of_limit(study, 0, None, path)


def of_inputs(voltage: Voltage, currents: ShortCircuit | NormalOperation) -> Iterator[VoltageDoubt]:
    """What is missing or suspect in the data from which this voltage was calculated."""
    exposure, sheath = voltage.exposure, voltage.sheath
    if sheath.is_off_its_curve:
        wording = phrase(
            "The sheath's curve does not reach {value} V/km, so the applicant must extend it.",
            value=rounded(sheath.v_per_km or 0),
        )
        yield VoltageDoubt(wording, SHEATH_CURVE)
    _source, of_sheath, environment = exposure.layers(exposure.fine).factors("far", sheath.screening)
    if exposure.case.target.type == "pipeline" and (of_sheath < 1).any():
        wording = phrase("A pipe has no sheath that screens it, so an engineer must confirm that factor.")
        yield VoltageDoubt(wording, "target.reduction.sheath")
    if exposure.soil_ohm_m < standard_soil_ohm_m(exposure.source.frequency_hz) and (environment < 1).any():
        wording = phrase(
            "An environment factor already holds the real soil, so an engineer must decide on using both."
        )
        yield VoltageDoubt(wording, "soil_ohm_m")
    state = "fault" if isinstance(currents, ShortCircuit) else "normal"
    yield from _of_heights(exposure, currents)
    yield from _of_measurement(voltage, exposure.path(f"{state}.measured_v"))
    for name in diagrams.rising_outward(currents):
        template = _(
            "In the diagram “{diagram}” of {source} the current rises away from its infeed, so an engineer "
            "must check that its kilometres count from the route's start."
        )
        path, label = exposure.path(f"{state}.{name}"), _label(type(currents), name)
        yield VoltageDoubt.about(path, template, source=exposure.designator, diagram=label)
    if stretch := diagrams.uncovered_stretch_km(exposure, currents):
        yield VoltageDoubt.about(
            exposure.path(state),
            _("The operator of {source} must supply diagrams that cover km {start} to {end}."),
            source=exposure.designator,
            start=round(stretch[0], 2),
            end=round(stretch[1], 2),
        )


def _of_measurement(voltage: Voltage, path: str) -> Iterator[VoltageDoubt]:
    """A measurement replaces the calculation, so a slip in it would pass anything."""
    if voltage.measured_v is not None and voltage.measured_v < LEAST_MEASURED_SHARE * voltage.replaced_v:
        template = _(
            "The measurement for {source} comes to less than a tenth of the calculated {value} V, so an "
            "engineer must confirm it."
        )
        value = rounded(voltage.replaced_v)
        yield VoltageDoubt.about(path, template, source=voltage.exposure.designator, value=value)


def _of_heights(exposure: Exposure, currents: ShortCircuit | NormalOperation) -> Iterator[VoltageDoubt]:
    """A conductor that is far too high, or an overhead one in the ground, can lower the voltage."""
    template = _("Heights count from the ground, so an engineer must confirm {height} m ({field}).")
    target_m = exposure.case.target.height_m
    if abs(target_m) > USUAL_HEIGHT_M:
        yield VoltageDoubt.about(
            "target.height_m", template, height=target_m, field=phrase("Height of the target")
        )
    for name, label, height_m in _suspect_heights(exposure.source, currents):
        field = phrase("{field} of {element}", field=label, element=exposure.designator)
        yield VoltageDoubt.about(exposure.path(name), template, height=height_m, field=field)


def _suspect_heights(
    source: Source, currents: ShortCircuit | NormalOperation
) -> Iterator[tuple[str, Phrase, float]]:
    """Each field of the source that holds one, with its label and the first such height."""
    if source.height_m and abs(source.height_m) > USUAL_HEIGHT_M:
        yield "height_m", _label(Source, "height_m"), source.height_m
    if isinstance(currents, NormalOperation) and currents.phases_m:
        lowest_m = 0 if source.type == "overhead_line" else -USUAL_HEIGHT_M
        wires = [each.position_m for each in currents.earth_wires]
        for name, places in (("phases_m", currents.phases_m), ("earth_wires", wires)):
            suspect = [height_m for _right_m, height_m in places if not lowest_m < height_m <= USUAL_HEIGHT_M]
            if suspect:
                yield f"normal.{name}", _label(NormalOperation, name), suspect[0]


def _label(model: type[CaseModel], name: str) -> Phrase:
    return Phrase(template=model.model_fields[name].title or "")
