"""Taking a route file while the form is being filled in, and showing what a worker has read from it."""

import re
from typing import Any

from django.core.exceptions import BadRequest
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.studies.interference import route_uploads
from apps.studies.interference.fields import route_summary
from apps.studies.interference.forms import RouteOptionsForm
from apps.studies.interference.models import RouteReading
from apps.studies.interference.route_values import awaiting, unpacked
from engine.readers.face import MAX_FILE_BYTES


@allow(Role.INSTALLER, Role.ENGINEER)
@require_POST
def read_route(request: SignedInRequest, field: str) -> HttpResponse:
    """Queue a reading of an uploaded route file or, without one, of the stored file with these answers."""
    _check_name(field)
    form = RouteOptionsForm(request.POST, prefix=field)
    form.is_valid()
    options = dict(form.cleaned_data)
    key = options.pop("seen", "")
    file = request.FILES.get(f"{field}-file")
    user, now = request.user, timezone.now()
    reading: RouteReading | None
    if file and not isinstance(file, list):
        # What was chosen for another file must not carry over.
        content = file.read(MAX_FILE_BYTES + 1)
        reading = route_uploads.queue_upload(file.name or "", content, replaces=key, user=user, now=now)
    else:
        faults = [str(each) for errors in form.errors.values() for each in errors]
        reading = route_uploads.queue_reading(key, options, faults, user=user, now=now)
        if reading:
            return _waiting_above_the_answers(request, field, key)
    return _result(request, field, reading)


@allow(Role.INSTALLER, Role.ENGINEER)
@require_GET
def route_reading(request: SignedInRequest, field: str, key: str) -> HttpResponse:
    """Answer the form's poll with the progress, or with the result in place of all that waited for it."""
    _check_name(field)
    reading = route_uploads.latest_reading(key, request.user)
    if reading and reading.pending:
        return render(request, "studies/interference/route_progress.html", {"job": reading})
    response = _result(request, field, reading)
    response["HX-Retarget"] = "closest .route-result"
    return response


def _check_name(field: str) -> None:
    if not re.fullmatch(r"\w{1,20}-route", field):
        raise BadRequest


def _waiting_above_the_answers(request: SignedInRequest, field: str, key: str) -> HttpResponse:
    """Add the notice that polls, and leave the answers on the page, where the next may be being typed."""
    response = render(request, "studies/interference/route_pending.html", {"field": field, "seen": key})
    response["HX-Reswap"] = "afterbegin"
    return response


def _result(request: SignedInRequest, field: str, reading: RouteReading | None) -> HttpResponse:
    context = {"field": field, **_shown_of(reading)}
    return render(request, "studies/interference/route_result.html", context)


def _shown_of(reading: RouteReading | None) -> dict[str, Any]:
    """What the form shows of a reading. Until it has given a route, the input's value waits for one."""
    if reading is None:
        return {"value": awaiting(""), "faults": [_("The file is not stored any more. Upload it again.")]}
    upload = reading.upload
    shown: dict[str, Any] = {"value": awaiting(upload.key), "seen": upload.key, "file_name": upload.file_name}
    if reading.pending:
        return shown | {"job": reading, "is_pending": True}
    if reading.result is None:
        return shown | {"faults": [reading.error]}
    if points := reading.result.get("points"):
        shown |= {"value": points, "route": route_summary(unpacked(points))}
    return {**reading.result, "options": reading.options, **shown}
