"""The appliances of a house, and the fields with which an electrician describes any unit."""

from typing import Annotated, Literal

from engine.case.fields import Span, Text, about
from engine.wording import mark as _

ApplianceKind = Literal["photovoltaics", "battery", "wallbox", "heat_pump"]
APPLIANCE_LABELS: dict[str, str] = {
    "photovoltaics": _("Photovoltaics"),
    "battery": _("Battery"),
    "wallbox": _("Wallbox"),
    "heat_pump": _("Heat pump"),
}
# The largest AC wallbox. Wallboxes or heat pumps above it are a converter plant, and must declare emissions.
MOST_HOUSEHOLD_KW = 22

# The annotation for an element's field `appliance`, whose choices depend on the element.
ABOUT_APPLIANCE = about(_("Appliance"), _("It then has this name in the diagram and the letter."))
SinglePhase = Literal["L1", "L2", "L3", "unknown"]
Phase = Annotated[
    SinglePhase | None,
    about(_("Phase"), _("The one phase of a 230 V unit. Without it, the unit is three-phase.")),
]
StartRatio = Annotated[
    Annotated[float, Span(0.1, 100)] | None,
    about(_("Starting current ratio"), _("Starting over rated current, with its soft starter if any.")),
]
DeviceTypeName = Annotated[
    Text | None, about(_("Device type"), _("Maker and model, exactly as in the operator's list."))
]
