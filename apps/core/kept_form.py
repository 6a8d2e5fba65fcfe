"""The page that holds a form which the server could not take, and offers to send it again.

It needs no database: the fields travel in the page. Secrets and files do not, and are asked for again.
"""

from typing import Any

from django.http import HttpRequest
from django.template.loader import render_to_string
from django.utils.translation import gettext_lazy as _

from apps.core.uploads import patient_handler

_CSRF_FIELD = "csrfmiddlewaretoken"
# A draft's key is a secret too, but its form is taken without it.
_LEFT_OUT = (_CSRF_FIELD, "key")
_SECRET_LABELS = {
    "code": _("Code"),
    "oldpassword": _("Current password"),
    "password1": _("New password"),
    "new_password": _("New password"),
}


def is_secret(name: str) -> bool:
    """Return whether a field of this name holds a password or a code."""
    return "password" in name or name in _SECRET_LABELS


def kept_fields(request: HttpRequest) -> list[tuple[str, str]]:
    """Return the name and value of each field that may be written into a page."""
    return [
        (name, value)
        for name, values in request.POST.lists()
        if name not in _LEFT_OUT and not is_secret(name)
        for value in values
    ]


def typed_secrets(request: HttpRequest) -> list[str]:
    """Return the names of the secret fields that were filled in."""
    return [name for name in request.POST if is_secret(name) and request.POST[name]]


def chosen_files(request: HttpRequest) -> list[tuple[str, str]]:
    """Return the field and the name of each file that was sent, whether or not the disk took it."""
    taken = [(field, file.name or "") for field, files in request.FILES.lists() for file in files]
    handler = patient_handler(request)
    return taken + (handler.lost_files if handler else [])


def kept_form_page(request: HttpRequest, **details: Any) -> str:
    """Return the HTML of the page that holds the request's form.

    Call it only for a request that has passed the CSRF check, or another site could have its fields sent.
    """
    context = {
        # The token that came with the form. This page never hands out one of its own.
        "sent_token": request.POST.get(_CSRF_FIELD, ""),
        "fields": kept_fields(request),
        "secrets": [(name, _SECRET_LABELS.get(name, _("Password"))) for name in typed_secrets(request)],
        "files": chosen_files(request),
    }
    return render_to_string("kept_form.html", context | details)
