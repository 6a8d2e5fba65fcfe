"""What the operator's list of device types says of a type."""

from engine.case.appliances import ApplianceKind, StartRatio
from engine.case.base_element import Reactive
from engine.case.fields import CaseModel, Flag, Power, Text
from engine.case.installation import Emission


class DeviceType(CaseModel):
    """A type in the operator's list, with the data of one unit. An element names it in `device_type`."""

    name: Text
    accepted: Flag
    kind: ApplianceKind
    rated_kva: Power | None = None
    filter_kvar: Reactive | None = None
    emissions: list[Emission] | None = None
    start_ratio: StartRatio = None
