"""The page of an uploaded list, which shows its progress, its preview or its result."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from apps.imports import services
from apps.imports.models import ListUpload

_STAMP_LENGTH = 64


def import_page(request: HttpRequest, upload: ListUpload, template: str) -> HttpResponse:
    """Show how the upload stands. Posting imports it. The template includes `imports/run.html`."""
    now = timezone.now()
    if request.method == "POST":
        stamp = request.POST.get("stamp", "")
        services.confirm(upload, stamp[:_STAMP_LENGTH] if stamp.isalnum() else "", now=now)
        return redirect(request.path)
    return render(request, template, {"upload": upload, "run": services.current_run(upload, now=now)})
