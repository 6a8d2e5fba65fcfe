"""The page that edits one row, which several apps have."""

from collections.abc import Callable
from contextlib import nullcontext
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.db.models import Model
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from apps.core.forms import ModelForm


def edit_page(
    request: HttpRequest,
    make_form: Callable[..., ModelForm],
    instance: Any,
    *,
    title: str,
    back: str,
    template: str = "forms/page.html",
) -> HttpResponse:
    """Show and save a form that adds or changes one row of master data, then lead to the route `back`.

    The form carries a fingerprint of the row as the user saw it. If someone else has changed the row since,
    saving is refused once.
    """
    is_posted = request.method == "POST"
    form_data = (request.POST, request.FILES) if is_posted else ()
    with transaction.atomic() if is_posted else nullcontext():
        if is_posted and instance:
            instance = type(instance).objects.select_for_update(no_key=True).get(pk=instance.pk)
        current = _fingerprint(instance) if instance else ""
        seen = request.POST.get("seen", current)
        form = make_form(*form_data, instance=instance)
        if form.is_valid() and seen != current:
            seen = current  # so that saving again goes through
            form.add_error(
                None,
                _(
                    "Someone else has changed this since you opened it, so nothing was saved. Look at it "
                    "in a new tab. Saving again replaces their change with what you see here."
                ),
            )
        if form.is_valid():
            form.save()
            messages.success(request, _("Saved."))
            return redirect(back)
    return render(request, template, {"form": form, "title": title, "back": back, "seen": seen})


def _fingerprint(row: Model) -> str:
    """Return a hash of the row's values. It leaves the last sign-in out, which is nobody's change."""
    values = [getattr(row, field.attname) for field in row._meta.fields if field.name != "last_login"]
    plain = [bytes(value) if isinstance(value, memoryview) else value for value in values]
    return salted_hmac("seen", repr(plain), algorithm="sha256").hexdigest()[:24]
