"""Where an installation hangs in a network, and how that network is run."""

from typing import Annotated, Literal

from pydantic import Field

from engine.case.elements import Element
from engine.case.fields import CaseModel, Flag, Span, Text, about
from engine.wording import mark as _

Injection = Literal["parallel", "series"]
Labels = Annotated[list[Text], Field(max_length=200)]


class SwitchingState(CaseModel):
    """An abnormal switching state of a network: what it opens and closes, such as "line 12"."""

    name: Text
    open: Labels = []
    close: Labels = []


class Connected(CaseModel):
    """An approved installation that the network's file does not hold yet."""

    bus: Text
    equipment: list[Element]


class Operation(CaseModel):
    """How a network is run: its transmitter, light load, switching states and approved installations."""

    transmitter_bus: Annotated[Text, about(_("Transmitter's bus"), _("Its id in the network's file."))]
    injection: Injection = "parallel"
    light_load_pct: Annotated[
        float, Span(0, 100), about(_("Light load"), _("As a share of the loads in the file."))
    ] = 25
    states: Annotated[list[SwitchingState], Field(max_length=20)] = []
    connected: list[Connected] = []
    # How many further approved installations draw the signal somewhere in the network, at no known bus.
    unplaced: Annotated[int, Field(ge=0, le=1_000_000, strict=True)] | None = None
    # The network's file holds the applicant's earlier plant, which then counts beside the one applied for.
    holds_own_plant: Flag | None = None
    version: Text | None = None


class NetworkConnection(Operation):
    """The bus of a network at which an installation is connected, and how that network is run."""

    bus: Annotated[Text, about(_("Bus"), _("Its id in the network's file."))]
