"""What the installer knows: the equipment of a site, its contract and its emissions."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from engine.case.elements import Element
from engine.case.faults import FieldError
from engine.case.fields import CaseModel, Flag, Power, Span, about
from engine.wording import mark as _
from engine.wording import phrase

Amperes = Annotated[float, Span(0, 100_000)]
GREATEST_LIMIT_KW = 5_000_000
PowerLimit = Annotated[float, Span(0, GREATEST_LIMIT_KW)]


class Emission(CaseModel):
    """A voltage or a current that equipment emits at one frequency. Give exactly one of the two."""

    frequency_hz: Annotated[
        float, Span(1, 10_000), about(_("Frequency"), _("From the converter's test report."))
    ]
    voltage_pct: Annotated[
        Annotated[float, Span(0, 100)] | None,
        about(_("Voltage"), _("At the connection point, in % of Un. Or give the current.")),
    ] = None
    current_a: Annotated[
        Amperes | None, about(_("Current"), _("At the voltage of the connection point."))
    ] = None

    @model_validator(mode="after")
    def _voltage_or_current(self) -> Self:
        if (self.voltage_pct is None) == (self.current_a is None):
            raise FieldError(phrase("Give either the voltage or the current."), "voltage_pct")
        return self


class Installation(CaseModel):
    """What the installer knows of a site: its contracted power, its equipment and its emissions."""

    contracted_kva: Annotated[
        Power,
        about(
            _("Contracted power"),
            _("As in the connection contract. Under PNE 33 3430-6, the contracted active power in kW."),
        ),
    ]
    equipment: Annotated[list[Element], Field(min_length=1)]
    export_limit_kw: Annotated[
        PowerLimit | None,
        about(_("Export limit"), _("Only if a controller keeps the power fed into the grid below this.")),
    ] = None
    import_limit_kw: Annotated[
        PowerLimit | None,
        about(_("Import limit"), _("Only if load management keeps the listed equipment below this.")),
    ] = None
    emissions: list[Emission] | None = None
    emissions_unknown: Flag = False
    many_motors: Annotated[
        Flag, about(_("Many motors"), _("Directly connected motors are a large share of the load."))
    ] = False
    extension_planned: Annotated[
        Flag, about(_("Extension planned"), _("The capacitor bank will be extended later."))
    ] = False
    generation_only: Annotated[
        Flag, about(_("Generation only"), _("The plant feeds in and has no consumption of its own."))
    ] = False
