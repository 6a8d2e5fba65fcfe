"""What the operator knows about the grid at a connection point."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from engine.case.connection import NetworkConnection
from engine.case.device_types import DeviceType
from engine.case.elements import FeedElement
from engine.case.faults import FieldError
from engine.case.fields import LV_UP_TO_KV, CaseModel, Flag, Kilovolts, Power, Span, Text, about
from engine.case.installation import Amperes, Emission
from engine.case.limits import LimitOverride
from engine.wording import mark as _
from engine.wording import phrase

VoltageLevel = Literal["LV", "MV", "HV"]
_MV_UP_TO_KV = 52

Level = Annotated[float, Span(0.05, 30, percent=True)]
Feed = list[FeedElement]


def voltage_level(nominal_kv: float) -> VoltageLevel:
    """Whether this voltage is low, medium or high."""
    if nominal_kv <= LV_UP_TO_KV:
        return "LV"
    if nominal_kv <= _MV_UP_TO_KV:
        return "MV"
    return "HV"


def _distinct(frequencies: list[float]) -> list[float]:
    if len(set(frequencies)) < len(frequencies):
        raise FieldError(phrase("Give each frequency once."))
    return frequencies


def each_limit_once(overrides: list[Any]) -> list[Any]:
    """The overrides of any study's limits. Raises `FieldError` if two name the same limit."""
    if len({override.limit for override in overrides}) < len(overrides):
        raise FieldError(phrase("Override each limit once."))
    return overrides


def _each_type_once(types: list[DeviceType]) -> list[DeviceType]:
    if len({each.name for each in types}) < len(types):
        raise FieldError(phrase("Give each device type once."))
    return types


class Transmitter(CaseModel):
    """The transmitter that sends the ripple signal into the grid."""

    level_pct: Annotated[
        Level | None, about(_("Transmitted level"), _("At the transmitter's busbar, in % of Un."))
    ] = None
    nominal_kv: Annotated[
        Kilovolts | None,
        about(_("Injection voltage"), _("Of the transmitter's busbar. Without it, the connection point's.")),
    ] = None
    current_a: Annotated[
        Amperes | None, about(_("Transmitter current"), _("What the transmitter carries today."))
    ] = None
    max_current_a: Annotated[
        Annotated[float, Span(0.1, 100_000)] | None,
        about(_("Greatest transmitter current"), _("What the transmitter is rated for.")),
    ] = None


class AbnormalFeed(CaseModel):
    """The way from the transmitter to the connection point in an abnormal switching state."""

    name: Annotated[Text, about(_("Name"), _("Such as “Line 12 out of service”."))]
    measured_level_pct: Annotated[
        Level | None,
        about(_("Measured level"), _("In this state. Without it, it is calculated from the normal state's.")),
    ] = None
    feed: Feed


class Grid(CaseModel):
    """What the operator knows about the grid at the connection point."""

    nominal_kv: Annotated[Kilovolts, about(_("Nominal voltage"), _("At the connection point."))]
    ripple_hz: Annotated[
        list[Annotated[float, Span(100, 5000)]],
        Field(min_length=1, max_length=16),
        AfterValidator(_distinct),
        about(_("Ripple frequencies"), _("One or more, such as 183.33; 283.33. Each is assessed.")),
    ]
    operate_level_pct: Annotated[
        Level | None, about(_("Operate level"), _("At which the receivers respond, in % of Un."))
    ] = None
    measured_level_pct: Annotated[
        Annotated[float, Span(0, 30)] | None,
        about(_("Measured level"), _("Weekly minimum at the connection point, in % of Un.")),
    ] = None
    # The level came from a recording that may have been misread, and no engineer has settled it.
    measured_level_in_doubt: Flag = False
    short_circuit_mva: Annotated[
        Annotated[float, Span(0.01, 100_000)] | None,
        about(_("Short-circuit power"), _("At the connection point.")),
    ] = None
    area_generation_kva: Annotated[
        Annotated[float, Span(0, 1e8)] | None,
        about(_("Generation in the area"), _("Rotating generators already connected. Empty is unknown.")),
    ] = None
    transmitter: Transmitter | None = None
    feed: Feed | None = None
    abnormal_feeds: Annotated[list[AbnormalFeed], Field(max_length=20)] = []
    network: NetworkConnection | None = None
    shared_mv_load_kw: Annotated[
        Power | None,
        about(
            _("Operator's MV network"),
            _("Its greatest load, if it hangs behind the customer's high-voltage transformer."),
        ),
    ] = None
    area_emissions: list[Emission] = []
    # An installation was approved whose emissions nobody knows, so `area_emissions` may be incomplete.
    area_emissions_unknown: Flag = False
    transformer_as_base: Annotated[
        Flag,
        about(
            _("Transformer as base"),
            _("The share of capacitors may be taken of the transformer's rating, not the contracted power."),
        ),
    ] = False
    tolerance_needs_review: Annotated[
        Flag,
        about(
            _("Tolerances need review"),
            _("An engineer decides where a plant holds as rated, but not within its parts' tolerances."),
        ),
    ] = False
    limit_overrides: Annotated[list[LimitOverride], AfterValidator(each_limit_once)] = []
    device_types: Annotated[list[DeviceType], AfterValidator(_each_type_once)] = []

    @model_validator(mode="after")
    def _network_or_feed(self) -> Self:
        if self.network is None:
            return self
        for name in ("feed", "short_circuit_mva", "shared_mv_load_kw"):
            if getattr(self, name) is not None:
                raise FieldError(phrase("At a bus of a network, this comes from the network."), name)
        return self

    @property
    def level(self) -> VoltageLevel:
        """The voltage level of the connection point."""
        return voltage_level(self.nominal_kv)

    @property
    def transmitter_kv(self) -> float:
        """The voltage of the transmitter's busbar as given, or else that of the connection point."""
        if self.transmitter and self.transmitter.nominal_kv:
            return self.transmitter.nominal_kv
        return self.nominal_kv
