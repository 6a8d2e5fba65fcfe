"""Rotating machines and converters."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from engine.case.appliances import ABOUT_APPLIANCE, DeviceTypeName, Phase, StartRatio
from engine.case.base_element import BaseElement, LossRatio, Reactive
from engine.case.faults import FieldError
from engine.case.fields import Count, Flag, Power, Span, about
from engine.wording import mark as _
from engine.wording import phrase

FeedInPowerFactor = Annotated[
    float,
    Span(0.05, 1),
    about(
        _("Power factor cos φ"), _("A fixed value. Below 1 it is under-excited, which lowers the voltage.")
    ),
]


class Machine(BaseElement):
    """A rotating machine, which the signal sees as its subtransient reactance."""

    rated_kva: Annotated[Power, about(_("Rated apparent power"), _("Of one machine."))]
    subtransient_pct: Annotated[
        float,
        Span(1, 100, percent=True),
        about(
            _("Subtransient reactance x″"),
            _("For a motor, rated over starting current: 5 times the rated current gives 20 %."),
        ),
    ]
    count: Annotated[Count, about(_("Number"), _("Equal machines, each started on its own."))] = 1
    r_over_x: LossRatio = 0.1
    reactance_factor: Annotated[
        Annotated[float, Span(0.1, 2)] | None,
        about(_("Reactance factor K"), _("Without it 1, or 0.65 for a motor under PNE 33 3430-6.")),
    ] = None
    start_ratio: StartRatio = None
    start_cos_phi: Annotated[
        Annotated[float, Span(0.01, 1)] | None,
        about(_("Power factor at the start"), _("From the data sheet. Without it, the worst is taken.")),
    ] = None
    phase: Phase = None


class Motor(Machine):
    """A motor that is connected directly, without a converter."""

    label = _("Motor")
    letter = "M"

    type: Literal["motor"]
    cos_phi: Annotated[float, Span(0.05, 1), about(_("Power factor cos φ"), _("At rated load."))] = 0.85
    appliance: Annotated[Literal["heat_pump"] | None, ABOUT_APPLIANCE] = None
    device_type: DeviceTypeName = None


class Generator(Machine):
    """A rotating generator that is connected directly, without a converter."""

    label = _("Generator")
    letter = "G"

    type: Literal["generator"]
    cos_phi: FeedInPowerFactor = 1


class Converter(BaseElement):
    """Power electronics, of which the signal sees only the capacitors in the output filter."""

    rated_kva: Annotated[Power, about(_("Rated apparent power"), _("From the rating plate."))]
    filter_kvar: Annotated[
        Reactive, about(_("Filter capacitors"), _("Reactive power of the output filter at 50 Hz."))
    ] = 0
    filter_unknown: Annotated[
        Flag, about(_("Filter not known"), _("I don't know if it has filter circuits. An engineer decides."))
    ] = False
    emissions_unknown: Annotated[
        Flag, about(_("Emissions not known"), _("I don't know what it emits. An engineer decides."))
    ] = False

    @model_validator(mode="after")
    def _filter_known_or_not(self) -> Self:
        if self.filter_unknown and self.filter_kvar:
            wording = phrase("Give the filter's reactive power, or say that it is not known, but not both.")
            raise FieldError(wording, "filter_unknown")
        return self


class Inverter(Converter):
    """An inverter that feeds the grid, such as that of a photovoltaic plant or a battery."""

    label = _("Inverter")
    letter = "U"

    type: Literal["inverter"]
    photovoltaic: Annotated[Flag, about(_("Photovoltaic"), _("The inverter is fed by solar modules."))] = (
        False
    )
    appliance: Annotated[Literal["photovoltaics", "battery"] | None, ABOUT_APPLIANCE] = None
    cos_phi: FeedInPowerFactor = 1
    charging_kw: Annotated[
        float,
        Span(0, 5_000_000),
        about(_("Charging power"), _("The most that a battery draws from the grid.")),
    ] = 0
    phase: Phase = None
    device_type: DeviceTypeName = None

    @model_validator(mode="after")
    def _battery_or_photovoltaic(self) -> Self:
        if self.appliance == "battery" and self.photovoltaic:
            wording = phrase(
                "A battery is not photovoltaic. Enter an inverter that serves both as photovoltaics, with a "
                "charging power."
            )
            raise FieldError(wording, "photovoltaic")
        return self

    @property
    def is_photovoltaic(self) -> bool:
        """Whether solar modules feed it, which either of two fields can say."""
        return self.photovoltaic or self.appliance == "photovoltaics"


class ActiveFilter(Converter):
    """An active harmonic filter or a static var compensator (SVC)."""

    label = _("Active filter or SVC")
    letter = "A"

    type: Literal["active_filter"]
    injected_hz: Annotated[
        list[Annotated[float, Span(10, 10_000)]] | None,
        about(
            _("Corrected frequencies"),
            _("Those at which it injects current, such as 250; 350; 550. For an SVC, 50."),
        ),
    ] = None
    broadband: Annotated[
        Flag, about(_("Broadband"), _("It corrects all frequencies and does not spare the ripple signal."))
    ] = False
