"""The voltages under the worst that a missing input could bring. One that would not pass is a doubt."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from engine.case.interference.currents import ShortCircuit
from engine.findings import at_most
from engine.interference import diagrams, limits
from engine.interference.doubts import VoltageDoubt
from engine.interference.exposure import Exposure
from engine.interference.induction import Induction
from engine.interference.voltages import fault_voltage, normal_voltages, total_normal_v
from engine.wording import mark as _
from engine.wording import rounded

TRIAL_HEIGHT_M = 30

_PAST_THE_STRETCH = _(
    "With the diagram's last current, a fault of {source} up to 3 km past the stretch gives {value} V, so "
    "its operator must supply a diagram that reaches there."
)
_ALONG_THE_TARGET = _(
    "A diagram of {source} ends before the target does and gives {value} V if its last current goes on, so "
    "its operator must supply one that reaches along the whole target."
)
_WITHOUT_HEIGHT = _(
    "With its conductors 30 m high, a fault of {source} gives {value} V, so its operator must supply their "
    "height."
)
_WITHOUT_ROUTE = _(
    "With the heights, which sections leave out, a fault of {source} gives {value} V, so the applicant must "
    "give both routes."
)
_CONTINUED = _("Tried with diagrams along the whole target")


class WorstGuess(NamedTuple):
    """A voltage, with the source whose field is missing."""

    volts: float
    label: str
    exposure: Exposure
    field: str
    template: str  # of the doubt


def needs_height_trial(exposure: Exposure) -> bool:
    """At ground level the integral reads too low for a high conductor, by 24 % in soil of 1 Ω·m."""
    is_unknown = exposure.source.type == "overhead_line" and exposure.height_m is None
    return exposure.case.method == "integral" and is_unknown


def of_fault(study: Induction, exposure: Exposure, fault: ShortCircuit) -> Iterator[WorstGuess]:
    """Of the faults beyond a diagram, and of the heights that the integral lacks.

    A fault that keeps not even the limit for persons, which is the higher one, needs no trial.
    """

    def volts(tried: Exposure, currents: ShortCircuit) -> float:
        return fault_voltage(tried, currents, study.method, study.screening).volts

    limit_v = limits.fault_limit_v(limits.PERSONS_V, fault.duration_s, study.case.target)
    if limit_v is None or not at_most(study.faults[exposure].volts, study.passing_v(limit_v)):
        return
    if past := diagrams.past_the_stretch(exposure, fault):
        label = _("Tried up to 3 km past the stretch")
        yield WorstGuess(volts(exposure, past), label, exposure, "fault", _PAST_THE_STRETCH)
    if continued := diagrams.along_the_target(exposure, fault):
        yield WorstGuess(volts(exposure, continued), _CONTINUED, exposure, "fault", _ALONG_THE_TARGET)
    if study.method != "integral":
        return
    if needs_height_trial(exposure):
        raised_v = volts(replace(exposure, trial_height_m=TRIAL_HEIGHT_M), fault)
        yield WorstGuess(
            raised_v, _("Tried with conductors 30 m high"), exposure, "height_m", _WITHOUT_HEIGHT
        )
    elif exposure.route is None and exposure.height_m is not None:
        raised_v = volts(replace(exposure, trial_height_m=exposure.height_m), fault)
        yield WorstGuess(raised_v, _("Tried with the heights"), exposure, "route", _WITHOUT_ROUTE)


def of_normal(study: Induction) -> list[WorstGuess]:
    """Of all sources together, with each traction diagram continued along the whole target."""
    continued = {
        each: longer
        for each in study.normals
        if each.source.normal and (longer := diagrams.along_the_target(each, each.source.normal))
    }
    if not continued:
        return []
    voltages = normal_voltages(list(study.normals), study.method, study.screening, continued)
    volts = total_normal_v(list(voltages.values()))
    return [WorstGuess(volts, _CONTINUED, each, "normal", _ALONG_THE_TARGET) for each in continued]


def doubts_of(trials: Iterable[WorstGuess], passing_v: float) -> Iterator[VoltageDoubt]:
    """Those trials that would not pass."""
    for trial in trials:
        if not at_most(trial.volts, passing_v):
            path, value = trial.exposure.path(trial.field), rounded(trial.volts, passing_v)
            yield VoltageDoubt.about(path, trial.template, source=trial.exposure.designator, value=value)
