"""Reading a route file while the form is being filled in."""

import hashlib
import re
from dataclasses import replace
from typing import Any

from django.core.exceptions import BadRequest
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.core.language import number, say
from apps.studies.interference.fields import place, route_summary
from apps.studies.interference.forms import RouteOptionsForm
from engine import CaseError
from engine.case.face import FieldError
from engine.interference.face import check_route
from engine.readers.face import MAX_FILE_BYTES
from engine.readers.routes.face import Placement, choices_of, placements_of, read_route_file, system_doubt
from engine.wording import rounded


@allow(Role.INSTALLER, Role.ENGINEER)
@require_POST
def read_route(request: SignedInRequest, field: str) -> HttpResponse:
    """Answer an uploaded route file with the route, or with the questions that it still leaves open."""
    if not re.fullmatch(r"\w{1,20}-route", field):
        raise BadRequest
    context: dict[str, Any] = {"field": field}
    upload = request.FILES.get(f"{field}-file")
    if upload and not isinstance(upload, list):
        data = upload.read(MAX_FILE_BYTES + 1)
        form = RouteOptionsForm(request.POST, prefix=field)
        form.is_valid()
        context["seen"] = hashlib.sha256(data).hexdigest()
        # What was chosen for another file must not carry over.
        options = form.cleaned_data if form.cleaned_data.get("seen") == context["seen"] else {}
        context |= {
            "options": options,
            "faults": [each for errors in form.errors.values() for each in errors],
        }
        try:
            _fill_context(data, options, context)
        except CaseError as error:
            context["faults"] += [say(fault.wording) for fault in error.faults]
        except FieldError as error:
            context["faults"].append(say(error.wording))
    return render(request, "studies/interference/route_result.html", context)


def _fill_context(data: bytes, options: dict[str, Any], context: dict[str, Any]) -> None:
    """Read the file, place it on the map and pick its line, as far as the user's answers reach.

    Each step writes into `context`, so that the page keeps its answers if a later step raises.
    """
    file = read_route_file(data)
    context |= {"was_read": True, "ignored": file.ignored}

    code = options.get("code", "")
    readings, is_sure = placements_of(file, code)
    by_default = readings[0] if is_sure else None
    reading = next((each for each in readings if each.key == options.get("reading")), by_default)
    context["readings"] = [(each.key, _describe(each)) for each in readings]
    context["reading"] = reading and reading.key
    if reading is None:
        context["doubt"] = system_doubt(file, code)
        return

    choices = choices_of(reading.located(file.features), options.get("bridge") or 0)
    if file.unsplit and reading.fits(file.unsplit):
        (whole,) = choices_of(reading.located([file.unsplit]))
        choices.append(replace(whole, name=_("All rows as one line")))
    keys = _choice_keys(reading, [each.length_km for each in choices])
    labels = [_choice_label(each.name, each.pieces, each.length_km) for each in choices]
    chosen = keys[0] if len(keys) == 1 else options.get("choice")
    context["choices"] = list(zip(keys, labels, strict=True))
    context["choice"] = chosen
    if chosen not in keys:
        return

    choice = choices[keys.index(chosen)]
    degrees = choice.degrees[::-1] if options.get("reverse") else choice.degrees
    context["notes"] = choice.notes + file.notes
    context["route"] = route_summary(check_route(degrees.tolist()))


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
