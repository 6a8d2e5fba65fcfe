from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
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
    """A page that adds or changes one row of master data."""
    posted = (request.POST, request.FILES) if request.method == "POST" else ()
    form = make_form(*posted, instance=instance)
    if form.is_valid():
        form.save()
        messages.success(request, _("Saved."))
        return redirect(back)
    return render(request, template, {"form": form, "title": title, "back": back})
