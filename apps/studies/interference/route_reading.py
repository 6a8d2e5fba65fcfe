"""From a route file and its owner's answers to the route, or to the questions that are still open."""

import hashlib
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.core.language import number, say
from apps.jobs.services import JobError
from apps.studies.interference.fields import place
from apps.studies.interference.models import RouteReading, RouteUpload
from apps.studies.interference.route_values import packed
from engine import CaseError
from engine.case.face import FieldError
from engine.interference.face import route_points
from engine.progress import begin
from engine.readers.routes.face import Placement, choices_of, placements_of, read_route_file, system_doubt
from engine.wording import rounded

_DEGREE_DECIMALS = 7  # about a centimetre


def read_upload(reading: RouteReading) -> dict[str, Any]:
    """Do a reading, and return the fields that its job stores. A faulty file gives a result with faults."""
    content = RouteUpload.objects.filter(pk=reading.upload_id).values_list("content", flat=True).first()
    if content is None:
        raise JobError(_("The file is not stored any more. Upload it again."))
    result: dict[str, Any] = {"faults": list(reading.faults_of_options)}
    try:
        _fill_result(bytes(content), reading.options, result)
    except CaseError as error:
        result["faults"] += [say(fault.wording) for fault in error.faults]
    except FieldError as error:
        result["faults"].append(say(error.wording))
    return {"result": result}


def _fill_result(data: bytes, options: dict[str, Any], result: dict[str, Any]) -> None:
    """Read the file, place it on the map and pick its line, as far as the user's answers reach.

    Each step writes into `result`, so that the page keeps its answers if a later step raises.
    """
    begin(_("Reading the file"))
    file = read_route_file(data)
    result |= {"was_read": True, "ignored": file.ignored}

    begin(_("Placing the lines on the map"))
    code = options.get("code", "")
    readings, is_sure = placements_of(file, code)
    by_default = readings[0] if is_sure else None
    reading = next((each for each in readings if each.key == options.get("reading")), by_default)
    result["readings"] = [(each.key, _describe(each)) for each in readings]
    result["reading"] = reading and reading.key
    if reading is None:
        doubt = system_doubt(file, code)
        result["doubt"] = doubt and say(doubt)
        return

    begin(_("Joining the pieces of the lines"))
    choices = choices_of(reading.located(file.features), options.get("bridge") or 0)
    if file.unsplit and reading.fits(file.unsplit):
        (whole,) = choices_of(reading.located([file.unsplit]))
        choices.append(replace(whole, name=_("All rows as one line")))
    keys = _choice_keys(reading, [each.length_km for each in choices])
    labels = [_choice_label(each.name, each.pieces, each.length_km) for each in choices]
    chosen = keys[0] if len(keys) == 1 else options.get("choice")
    result["choices"] = list(zip(keys, labels, strict=True))
    result["choice"] = chosen
    if chosen not in keys:
        return

    choice = choices[keys.index(chosen)]
    degrees = choice.degrees[::-1] if options.get("reverse") else choice.degrees
    result["notes"] = [say(note) for note in choice.notes + file.notes]
    result["points"] = packed(route_points(degrees).round(_DEGREE_DECIMALS))


def _choice_keys(reading: Placement, lengths_km: list[float]) -> list[str]:
    """A key for each line. A number alone would mean another line once the reading or bridging changes."""
    listing = hashlib.sha256(repr([reading.key, *lengths_km]).encode()).hexdigest()[:8]
    return [f"{listing}.{index}" for index in range(len(lengths_km))]


def _choice_label(name: str, pieces: int, length_km: float) -> str:
    joined = ngettext("Joined from %(count)d piece", "Joined from %(count)d pieces", pieces)
    return f"{name or joined % {'count': pieces}}, {number(rounded(length_km, digits=4))} km"


def _describe(reading: Placement) -> str:
    """One way to read the coordinates, with the length and place by which a user can tell if it is right."""
    order = _("second axis first") if reading.swapped else _("as written")
    where = place(reading.longitude, reading.latitude)
    if not reading.in_europe:
        where += f" ({_('outside Europe')})"
    return f"{reading.system.name}, {order}: {number(rounded(reading.length_km))} km, {where}"
