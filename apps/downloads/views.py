"""The page on which a user waits for a file, and the file itself."""

import mimetypes
from urllib.parse import urlencode

from django.http import Http404, HttpResponse, StreamingHttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.http import content_disposition_header, url_has_allowed_host_and_scheme
from django.views.decorators.http import require_GET

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.downloads import services
from apps.downloads.models import Download
from apps.downloads.orders import Order
from apps.downloads.selectors import content_of, download_for


def to_the_download(request: SignedInRequest, order: Order, *, title: str, back_url: str) -> HttpResponse:
    """Queue the order, and lead to the page that waits for its file. This is what an export's view returns.

    The page's address holds the export's, so that a bookmark of it is of use once the file is gone.
    """
    download = services.ask_for(order, title=title, back_url=back_url, user=request.user, now=timezone.now())
    return redirect(f"{download.get_absolute_url()}?{urlencode({'again': request.get_full_path()})}")


@allow(*Role)
@require_GET
def page(request: SignedInRequest, key: str) -> HttpResponse:
    """Show how far a file has come, or that it is no longer kept."""
    context = _context(request, key)
    return render(request, "downloads/download.html", context, status=200 if context["download"] else 404)


@allow(*Role)
@require_GET
def state(request: SignedInRequest, key: str) -> HttpResponse:
    """The part of a page that shows a download's progress or its end. The page polls this."""
    return render(request, "downloads/state.html", _context(request, key))


@allow(*Role)
@require_GET
def file(request: SignedInRequest, key: str) -> StreamingHttpResponse:
    """The prepared file."""
    download = download_for(request.user, key, now=timezone.now())
    if download is None or download.state != Download.State.DONE:
        raise Http404
    services.note_fetching(download)
    content_type, _encoding = mimetypes.guess_type(download.file_name)
    headers = {
        "Content-Type": content_type or "application/octet-stream",
        "Content-Length": download.size,
        "Content-Disposition": content_disposition_header(True, download.file_name),
    }
    return StreamingHttpResponse(content_of(download), headers=headers)


def _context(request: SignedInRequest, key: str) -> dict[str, object]:
    again = request.GET.get("again", "")
    is_ours = again.startswith("/") and url_has_allowed_host_and_scheme(again, allowed_hosts=None)
    return {
        "download": download_for(request.user, key, now=timezone.now()),
        "again": again if is_ours else "",
    }
