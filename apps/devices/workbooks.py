"""The list of device types as a workbook that can be imported again."""

from collections.abc import Iterable
from io import BytesIO

from django.utils.translation import gettext as _

from apps.core.spreadsheets import xlsx_file
from apps.devices.columns import TEMPLATE, heading
from apps.devices.models import DeviceType, Kind
from apps.devices.values import type_emissions


def workbook_of(devices: Iterable[DeviceType]) -> BytesIO:
    """A workbook with a row for each type, and a second sheet that explains the columns."""
    headings: list[object] = [heading(name) for name in TEMPLATE]
    rows = [headings, *map(_row_of, devices)]
    explanations = [[heading(name), text] for name, text in explanations_of_columns().items()]
    return xlsx_file([(_("Device types"), rows), (_("Help"), explanations)])


def explanations_of_columns() -> dict[str, str]:
    """What to write into each column that needs an explanation."""
    return {
        "kind": ", ".join(map(str, Kind.labels)),
        "rated_kva": _("For a wallbox or a heat pump, the kW that it draws."),
        "filter_kvar": _("Write 0 if it has no filter. Empty means not known."),
        "emissions": _("Such as “175 Hz: 0.02 A; 250 Hz: 40 mA”, or “none”. Empty means not known."),
        "start_ratio": _("Starting current over rated current. A heat pump needs it."),
        "accepted": _("“Yes” counts only if an engineer imports the file."),
    }


def _row_of(device: DeviceType) -> list[object]:
    cells = {name: getattr(device, name) for name in TEMPLATE}
    cells["kind"] = device.get_kind_display()
    cells["emissions"] = None if device.emissions is None else type_emissions(device.emissions)
    cells["accepted"] = _("yes") if device.accepted else _("no")
    return list(cells.values())
