"""Equipment that consumes, other than motors."""

import math
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from engine.case.appliances import ABOUT_APPLIANCE, DeviceTypeName, Phase, StartRatio
from engine.case.base_element import BaseElement, Detuning, QualityFactor, Reactive
from engine.case.faults import FieldError
from engine.case.fields import Flag, Power, Span, about
from engine.wording import mark as _
from engine.wording import phrase


class VaryingLoad(BaseElement):
    """A load that takes any power between its lowest and its full load."""

    letter = "P"  # L1 to L3 are the phases

    power_kw: Annotated[
        Power, about(_("Full load"), _("Without directly connected motors: add those separately."))
    ]
    min_power_kw: Annotated[
        Annotated[float, Span(0, 5_000_000)] | None,
        about(_("Lowest load"), _("At night or at weekends. Without it, a quarter of the full load.")),
    ] = None
    cos_phi: Annotated[float, Span(0.05, 1), about(_("Power factor cos φ"), _("Before compensation."))] = 1

    @field_validator("min_power_kw")
    @classmethod
    def _not_above_full_load(cls, value: float | None, info: ValidationInfo) -> float | None:
        full = info.data.get("power_kw")
        if value is not None and full is not None and value > full:
            raise FieldError(phrase("The lowest load must not exceed the full load of {full} kW.", full=full))
        return value

    @property
    def lowest_kw(self) -> float:
        """The lowest load as given, or else a quarter of the full load."""
        return self.power_kw / 4 if self.min_power_kw is None else self.min_power_kw

    @property
    def may_draw_nothing(self) -> bool:
        """Whether it cannot be relied on to draw its lowest load."""
        return False

    @property
    def tan_phi(self) -> float:
        """The reactive power over the active power, before compensation."""
        return math.tan(math.acos(self.cos_phi))


class Load(VaryingLoad):
    """General consumption, without directly connected motors."""

    label = _("Load")

    type: Literal["load"]
    appliance: Annotated[Literal["wallbox", "heat_pump"] | None, ABOUT_APPLIANCE] = None
    phase: Phase = None
    device_type: DeviceTypeName = None
    filter_kvar: Annotated[
        Reactive, about(_("Filter capacitors"), _("Only of a wallbox or heat pump: reactive power at 50 Hz."))
    ] = 0
    start_ratio: StartRatio = None
    step_kw: Annotated[
        Power | None,
        about(
            _("Largest step"), _("The most that is switched on or off at once. Without it, the full load.")
        ),
    ] = None

    @field_validator("step_kw")
    @classmethod
    def _step_not_above_full_load(cls, value: float | None, info: ValidationInfo) -> float | None:
        full = info.data.get("power_kw")
        if value is not None and full is not None and value > full:
            raise FieldError(phrase("The step must not exceed the full load of {full} kW.", full=full))
        return value

    @model_validator(mode="after")
    def _only_what_its_appliance_has(self) -> Self:
        if self.filter_kvar and not self.appliance:
            wording = phrase("Only a wallbox or a heat pump has this. Enter capacitors as a bank.")
            raise FieldError(wording, "filter_kvar")
        if self.start_ratio and not self.appliance:
            wording = phrase("Only a wallbox or a heat pump has this. Enter a motor on its own.")
            raise FieldError(wording, "start_ratio")
        return self

    @property
    def may_draw_nothing(self) -> bool:
        """An appliance may be off or behind a converter, and a single-phase load leaves two phases out."""
        return bool(self.appliance or self.phase)


class RectifierLoad(VaryingLoad):
    """A load behind a rectifier, such as a drive or a power supply."""

    label = _("Rectifier or drive")

    type: Literal["rectifier_load"]
    smoothing: Annotated[
        Literal["capacitor", "reactor"],
        about(_("Smoothing"), _("Power supplies and most drives have capacitors.")),
    ] = "capacitor"


class PhaseLoad(VaryingLoad):
    """A load between two phases, which a Steinmetz circuit may balance.

    That circuit has a capacitor across the next pair of phases, and a reactor across the third.
    """

    label = _("Phase-to-phase load")

    type: Literal["phase_load"]
    phases: Annotated[
        Literal["L1-L2", "L2-L3", "L3-L1"], about(_("Phases"), _("Between which the load is connected."))
    ] = "L1-L2"
    capacitor_kvar: Annotated[
        Reactive, about(_("Balancing capacitor"), _("Of a Steinmetz circuit, usually the full load over √3."))
    ] = 0
    reactor_kvar: Annotated[
        Reactive, about(_("Balancing reactor"), _("Usually as large as the capacitor."))
    ] = 0
    detuning_pct: Annotated[Detuning, about(_("Detuning p"), _("Of the balancing capacitor."))] = 0
    balancing: Annotated[
        Literal["switched", "follows_load"], about(_("Balancing"), _("How the circuit is controlled."))
    ] = "switched"
    quality_factor: QualityFactor = 30


class Lighting(BaseElement):
    """Discharge lamps with their ballasts."""

    label = _("Discharge lighting")
    letter = "E"

    type: Literal["lighting"]
    power_kw: Annotated[Power, about(_("Power"), _("Of all lamps with their ballasts."))]
    ballast: Annotated[
        Literal["uncompensated", "series", "parallel", "duo", "electronic"],
        about(_("Ballast"), _("And how it is compensated.")),
    ]
    cos_phi: Annotated[
        float, Span(0.2, 0.9), about(_("Power factor cos φ"), _("Of lamp and choke, before compensation."))
    ] = 0.5


class MeasuredImpedance(BaseElement):
    """Equipment that is known by its measured impedance at one or more frequencies."""

    label = _("Measured impedance")
    letter = "Z"

    type: Literal["measured_impedance"]
    frequency_hz: Annotated[
        list[Annotated[float, Span(10, 10_000)]],
        Field(min_length=1, max_length=2000),
        about(_("Frequencies"), _("Ascending. They must include or enclose each ripple frequency.")),
    ]
    r_ohm: Annotated[
        list[Annotated[float, Span(1e-6, 1e7)]],
        about(_("Resistance"), _("Per phase, one for each frequency.")),
    ]
    x_ohm: Annotated[
        list[Annotated[float, Span(-1e7, 1e7)]], about(_("Reactance"), _("Negative where it is capacitive."))
    ]
    includes_loads: Annotated[
        Flag, about(_("Existing plant"), _("The measurement includes the plant's loads and motors."))
    ] = False

    @field_validator("frequency_hz")
    @classmethod
    def _ascending(cls, frequencies: list[float]) -> list[float]:
        if any(higher <= lower for lower, higher in pairwise(frequencies)):
            raise FieldError(phrase("Give the frequencies in ascending order, each once."))
        return frequencies

    @field_validator("r_ohm", "x_ohm")
    @classmethod
    def _one_for_each_frequency(cls, values: list[float], info: ValidationInfo) -> list[float]:
        frequencies = info.data.get("frequency_hz")
        if frequencies is not None and len(values) != len(frequencies):
            wording = phrase(
                "Give one value for each frequency. Frequencies: {frequencies}, values: {values}.",
                frequencies=len(frequencies),
                values=len(values),
            )
            raise FieldError(wording)
        return values
