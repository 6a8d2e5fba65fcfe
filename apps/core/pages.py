from collections.abc import Callable
from typing import Any, Protocol

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from apps.core.forms import ModelForm


class _Job(Protocol):
    @property
    def pending(self) -> bool: ...


def job_page(request: HttpRequest, job: _Job, template: str, context: dict[str, Any]) -> HttpResponse:
    """A page that polls itself until its job has ended."""
    if job.pending and "HX-Request" in request.headers:
        return HttpResponse(status=204)
    return render(request, template, context)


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
