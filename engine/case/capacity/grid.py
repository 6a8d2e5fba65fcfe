"""What the operator knows about the grid at 50 Hz."""

from typing import Annotated, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from engine.case.capacity.limits import PLANNING_LIMITS, PlanningLimitOverride
from engine.case.connection import SwitchingState
from engine.case.elements import Element
from engine.case.faults import FieldError
from engine.case.fields import CaseModel, Flag, Kilovolts, Power, Span, Text, about
from engine.case.grid import Feed, VoltageLevel, each_limit_once, voltage_level
from engine.case.installation import PowerLimit
from engine.wording import mark as _
from engine.wording import phrase


class ApprovedPlant(CaseModel):
    """An installation that the grid's data do not hold yet. It counts in full, as the applicant's does."""

    equipment: list[Element]
    contracted_kva: Power | None = None
    export_limit_kw: PowerLimit | None = None
    import_limit_kw: PowerLimit | None = None


class PlantAtBus(ApprovedPlant):
    """An approved installation at a bus of a network."""

    bus: Text


class PlantOnFeed(ApprovedPlant):
    """An approved installation that loads a feed. It hangs as far down the feed as its voltage allows."""

    nominal_kv: Kilovolts | None = None  # of its own connection point; without it, that of the case


class PlaceInNetwork(CaseModel):
    """The bus at which an installation is connected, with the network's switching states and approvals."""

    bus: Annotated[Text, about(_("Bus"), _("Its id in the network's file."))]
    version: Text | None = None
    states: Annotated[list[SwitchingState], Field(max_length=20)] = []
    connected: list[PlantAtBus] = []


class FeedInAnotherState(CaseModel):
    """The way from the supply to the connection point in an abnormal switching state."""

    name: Text
    feed: Feed


def _as_a_list(overrides: object) -> object:
    """The overrides as a list. They may also be given as an object of names and values."""
    if isinstance(overrides, dict):
        return [{"limit": name, "value": value} for name, value in overrides.items()]
    return overrides


class CapacityGrid(CaseModel):
    """What the operator knows about the grid at 50 Hz: a short-circuit power, a feed, or a network."""

    nominal_kv: Annotated[Kilovolts, about(_("Nominal voltage"), _("At the connection point."))]
    short_circuit_mva: Annotated[
        Annotated[float, Span(0.01, 100_000)] | None,
        about(_("Least short-circuit power"), _("At the connection point, in the normal switching state.")),
    ] = None
    impedance_angle_deg: Annotated[
        Annotated[float, Span(0, 90)] | None,
        about(_("Grid impedance angle ψ"), _("At the connection point. Without it, that of the feed.")),
    ] = None
    feed: Feed | None = None
    abnormal_feeds: Annotated[list[FeedInAnotherState], Field(max_length=20)] = []
    supply_kv: Kilovolts | None = None  # at which the feeds begin; without it, `nominal_kv`
    approved: list[PlantOnFeed] = []
    network: PlaceInNetwork | None = None
    complete: Annotated[
        Flag, about(_("The data are complete"), _("All existing and approved plant is listed."))
    ] = False
    supply_swing_pct: Annotated[
        Annotated[float, Span(0.2, 15, or_zero=True, percent=True)] | None,
        about(_("Swing of the supply's voltage"), _("How far it moves to either side, in % of Un.")),
    ] = None
    heavy_load_pct: Annotated[
        float, Span(5, 300, percent=True), about(_("Heavy load"), _("As a share of the existing loads."))
    ] = 100
    light_load_pct: Annotated[
        float,
        Span(0, 100),
        about(_("Light load"), _("As a share of the existing loads, while generation is at its peak.")),
    ] = 10
    generation_pct: Annotated[
        float,
        Span(5, 200, or_zero=True, percent=True),
        about(_("Peak of generation"), _("As a share of the existing generation's rating.")),
    ] = 100
    limit_overrides: Annotated[
        list[PlanningLimitOverride], BeforeValidator(_as_a_list), AfterValidator(each_limit_once)
    ] = []

    @model_validator(mode="after")
    def _one_description_of_the_grid(self) -> Self:
        if self.network is None:
            return self
        for name in ("feed", "short_circuit_mva", "abnormal_feeds", "approved"):
            if getattr(self, name) or (name == "feed" and self.feed is not None):
                raise FieldError(phrase("At a bus of a network, this comes from the network."), name)
        return self

    @model_validator(mode="after")
    def _light_load_not_above_heavy(self) -> Self:
        if self.light_load_pct > self.heavy_load_pct:
            wording = phrase(
                "The light load must not exceed the heavy load of {heavy} %.", heavy=self.heavy_load_pct
            )
            raise FieldError(wording, "light_load_pct")
        return self

    @property
    def level(self) -> VoltageLevel:
        """The voltage level of the connection point."""
        return voltage_level(self.nominal_kv)

    def limit(self, name: str) -> float:
        """The operator's value of a planning limit, or else the usual one."""
        overridden = (each.value for each in self.limit_overrides if each.limit == name)
        return next(overridden, PLANNING_LIMITS[name].usual)
