"""The hosting capacity in an area, as a workbook to download."""

from collections.abc import Iterator, Sequence
from io import BytesIO

from django.utils.formats import date_format
from django.utils.timezone import localtime
from django.utils.translation import gettext as _

from apps.core.language import say
from apps.core.spreadsheets import Rows, xlsx_file
from apps.studies.capacity.hosting.basis import why_outdated
from apps.studies.capacity.hosting.results import StoredMap
from apps.studies.capacity.hosting.rows import DIRECTIONS, NOTES, point_rows, room_at
from apps.studies.capacity.models import HostingMap
from engine.capacity.face import BusHosting


def hosting_table(job: HostingMap, stored: StoredMap) -> BytesIO:
    """An XLSX file with a sheet for the buses, one for the connection points, and one with the notes."""
    headings = ["kV", *_headings_of_both_directions()]
    buses = ([bus.id, bus.name, *_cells(bus)] for bus in stored.network.buses)
    points = (
        [
            row.name,
            row.detail,
            *(_cells(row.hosting) if row.hosting else [None] * len(headings)),
            *row.remarks,
        ]
        for row in point_rows(stored, job.area)
    )
    sheets: list[tuple[str, Rows]] = [
        (_("Buses"), [[_("Bus"), _("Name"), *headings], *buses]),
        (_("Connection points"), [[_("Connection point"), _("Bus"), *headings, _("Remarks")], *points]),
        (_("How to read the values"), [[note] for note in _notes(job, stored)]),
    ]
    return xlsx_file(sheets if stored.network.buses else sheets[1:])


def _headings_of_both_directions() -> Iterator[str]:
    for direction in DIRECTIONS.values():
        for heading in ("kW", _("Upper bound"), _("Limit that binds"), _("Where")):
            yield f"{direction}: {heading}"


def _cells(bus: BusHosting) -> Sequence[object]:
    cells: list[object] = [bus.nominal_kv]
    for direction in DIRECTIONS:
        room = room_at(bus, direction)
        figures = (room.headroom.kw, room.headroom.is_upper_bound) if room.headroom else (None, None)
        cells += [*figures, room.limit, room.where]
    return cells


def _notes(job: HostingMap, stored: StoredMap) -> Iterator[str]:
    """What the page says around the values. A file is passed on without the page."""
    yield _("Hosting capacity in %(area)s") % {"area": job.area.name}
    yield _("Calculated on %(moment)s") % {
        "moment": date_format(localtime(job.finished_at), "DATETIME_FORMAT")
    }
    if change := why_outdated(job, stored, job.area):
        yield _("These values are out of date.") + " " + change
    yield from map(say, stored.refusal)
    if stored.network.doubts:
        yield _("The values in the network are upper bounds, so less may fit.")
        yield from map(say, stored.network.doubts)
    yield from map(str, NOTES)
