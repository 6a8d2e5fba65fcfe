"""What keeps an induced voltage within its limit from passing."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from engine.case.interference.currents import Fault, NormalOperation
from engine.case.interference.guide_values import standard_soil_ohm_m
from engine.findings import at_most
from engine.interference import diagrams, limits
from engine.interference.exposure import Exposure
from engine.interference.study import Study
from engine.interference.voltages import Voltage, fault_voltage
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _

TRIAL_HEIGHT_M = 30
USUAL_HEIGHT_M = 100  # ours: beyond it, a height above sea level was probably typed
SHEATH_CURVE = "target.sheath_curve"


class Doubt(NamedTuple):
    wording: Phrase
    path: str  # of the field that would settle it

    @classmethod
    def about(cls, path: str, template: str, **values: float | str) -> "Doubt":
        """A doubt whose sentence names the field as `{path}`."""
        return cls(phrase(template, path=path, **values), path)


def if_remote(exposure: Exposure) -> Iterator[Doubt]:
    """Routes that lie far apart were probably read in different coordinate systems."""
    if exposure.is_remote:
        wording = phrase(
            "{source} comes no nearer to the target than {km} km, so the applicant must check both routes "
            "and their coordinates.",
            source=exposure.designator,
            km=rounded(exposure.nearest_m / 1000),
        )
        yield Doubt(wording, exposure.path("route"))


def of_limit(study: Study, volts: float, limit_v: float | None, path: str) -> Iterator[Doubt]:
    """A pipeline needs the operator's limit, and passes only where its EMF bounds its voltage to soil."""
    if limit_v is None:
        template = _("A pipeline's limits are in TE 7, so the operator must supply the limit ({path}).")
        yield Doubt.about(path, template)
    elif study.case.target.type != "pipeline":
        return
    elif not at_most(volts, limit_v):
        template = _(
            "The EMF on a part of the pipe exceeds the limit, so an engineer must find its voltage to soil "
            "from the pipe's data ({path})."
        )
        yield Doubt.about("target.pipe", template)
    elif not at_most(volts, study.passing_v(limit_v)):
        template = _(
            "A pipe longer than {km} km can resonate, so above {volts} V an engineer must find its voltage "
            "to soil from the pipe's data ({path})."
        )
        passing_v = rounded(study.passing_v(limit_v))
        yield Doubt.about("target.pipe", template, km=limits.SHORT_PIPE_KM, volts=passing_v)


def of_inputs(voltage: Voltage, currents: Fault | NormalOperation) -> Iterator[Doubt]:
    """What is missing or suspect in the data from which this voltage was calculated."""
    exposure, sheath = voltage.exposure, voltage.sheath
    if sheath.is_off_its_curve:
        wording = phrase(
            "The sheath's curve does not reach {value} V/km, so the applicant must extend it "
            "(target.sheath_curve).",
            value=rounded(sheath.v_per_km or 0),
        )
        yield Doubt(wording, SHEATH_CURVE)
    environment = exposure.layers(exposure.fine).factors("far", sheath.screening)[2]
    if exposure.soil_ohm_m < standard_soil_ohm_m(exposure.source.frequency_hz) and (environment < 1).any():
        wording = phrase(
            "An environment factor already holds the real soil, so an engineer must decide on using both."
        )
        yield Doubt(wording, "soil_ohm_m")
    yield from _of_heights(exposure, currents)
    if stretch := diagrams.uncovered_stretch_km(exposure, currents):
        yield Doubt.about(
            exposure.path("fault" if isinstance(currents, Fault) else "normal"),
            _("The operator of {source} must supply diagrams that cover km {start} to {end} ({path})."),
            source=exposure.designator,
            start=round(stretch[0], 2),
            end=round(stretch[1], 2),
        )


def _of_heights(exposure: Exposure, currents: Fault | NormalOperation) -> Iterator[Doubt]:
    """A height that is far too great moves the lines apart, which lowers the voltage."""
    heights_m = {"target.height_m": exposure.case.target.height_m}
    heights_m[exposure.path("height_m")] = exposure.source.height_m or 0
    if isinstance(currents, NormalOperation) and currents.phases_m:
        heights_m[exposure.path("normal.phases_m")] = max((each[1] for each in currents.phases_m), key=abs)
    template = _("Heights count from the ground, so an engineer must confirm {height} m ({path}).")
    for path, height_m in heights_m.items():
        if abs(height_m) > USUAL_HEIGHT_M:
            yield Doubt.about(path, template, height=height_m)


def needs_height_trial(exposure: Exposure) -> bool:
    """At ground level the integral reads too low for a high conductor, by 24 % in soil of 1 Ω·m."""
    is_integrated = exposure.case.method == "integral" and exposure.route is not None
    return is_integrated and exposure.source.type == "overhead_line" and exposure.height_m is None


class Trial(NamedTuple):
    """The voltage of a fault under the worst that a missing input could bring."""

    volts: float
    label: str
    path: str
    template: str  # of the doubt


def trials_of(study: Study, exposure: Exposure, fault: Fault) -> Iterator[Trial]:
    """Of the fault beyond a railway's diagram, and of an overhead line whose height is not given.

    A fault that keeps not even the limit for persons, which is the higher one, needs no trial.
    """
    limit_v = limits.fault_limit_v(limits.PERSONS_V, fault.duration_s, study.case.target)
    if limit_v is None or not at_most(study.faults[exposure].volts, study.passing_v(limit_v)):
        return
    if continued := diagrams.past_the_stretch(exposure, fault):
        template = _(
            "With the diagram's last current, a fault of {source} up to 3 km past the stretch gives "
            "{value} V, so its operator must supply a diagram that reaches there ({path})."
        )
        voltage = fault_voltage(exposure, continued, study.method, study.screening)
        yield Trial(voltage.volts, _("Tried up to 3 km past the stretch"), exposure.path("fault"), template)
    if study.method == "integral" and needs_height_trial(exposure):
        template = _(
            "With its conductors 30 m high, a fault of {source} gives {value} V, so its operator must "
            "supply their height ({path})."
        )
        raised = replace(exposure, trial_height_m=TRIAL_HEIGHT_M)
        voltage = fault_voltage(raised, fault, study.method, study.screening)
        yield Trial(voltage.volts, _("Tried with conductors 30 m high"), exposure.path("height_m"), template)


def of_trials(exposure: Exposure, trials: Iterable[Trial], passing_v: float) -> Iterator[Doubt]:
    """Those trials that would not pass."""
    for trial in trials:
        if not at_most(trial.volts, passing_v):
            value = rounded(trial.volts, passing_v)
            yield Doubt.about(trial.path, trial.template, source=exposure.designator, value=value)
