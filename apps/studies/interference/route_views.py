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
            _read(data, options, context)
        except CaseError as error:
            context["faults"] += [say(fault.wording) for fault in error.faults]
        except FieldError as error:
            context["faults"].append(say(error.wording))
    return render(request, "studies/interference/route_result.html", context)


def _read(data: bytes, options: dict[str, Any], context: dict[str, Any]) -> None:
    """Fills the context as far as the user's answers reach."""

    file = read_route_file(data)
    context |= {"was_read": True, "ignored": file.ignored}
    code = options.get("code", "")
    readings, is_sure = placements_of(file, code)
    reading = next(
        (each for each in readings if each.key == options.get("reading")), readings[0] if is_sure else None
    )
    context |= {
        "readings": [(each.key, _describe(each)) for each in readings],
        "reading": reading and reading.key,
    }
    if reading is None:
        context["doubt"] = system_doubt(file, code)
        return
    choices = choices_of(reading.located(file.features), options.get("bridge") or 0)
    if file.unsplit and reading.fits(file.unsplit):
        (whole,) = choices_of(reading.located([file.unsplit]))
        choices.append(replace(whole, name=_("All rows as one line")))
    # A choice's number means another line once the reading or the bridging has changed.
    context["listing"] = listing = hashlib.sha256(
        repr([reading.key, *(each.length_km for each in choices)]).encode()
    ).hexdigest()[:8]
    context["choices"] = [
        (
            f"{listing}.{index}",
            (
                each.name
                or ngettext("Joined from %(count)d piece", "Joined from %(count)d pieces", each.pieces)
                % {"count": each.pieces}
            )
            + f", {number(rounded(each.length_km, digits=4))} km",
        )
        for index, each in enumerate(choices)
    ]
    keys = [key for key, _label in context["choices"]]
    context["choice"] = chosen = keys[0] if len(keys) == 1 else options.get("choice")
    if chosen in keys:
        choice = choices[keys.index(chosen)]
        context["notes"] = choice.notes + file.notes
        context["route"] = route_summary(
            check_route(choice.degrees[:: -1 if options.get("reverse") else 1].tolist())
        )


def _describe(reading: Placement) -> str:
    order = _("second axis first") if reading.swapped else _("as written")
    where = place(reading.longitude, reading.latitude) + (
        "" if reading.in_europe else f" ({_('outside Europe')})"
    )
    return f"{reading.system.name}, {order}: {number(rounded(reading.length_km))} km, {where}"
