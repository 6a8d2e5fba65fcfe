"""The pages that take a recorder's file and make its minimum the measured level of a point."""

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.grid import services
from apps.grid.charts import recording_chart
from apps.grid.forms import ReadingOptionsForm, RecordingForm
from apps.grid.models import ConnectionPoint, Recording

_LISTED_RECORDINGS = 20
_RECORDINGS_WITHOUT_FILES = Recording.objects.defer("content").select_related("point", "uploaded_by")


@allow(Role.ADMINISTRATOR, Role.ENGINEER)
def upload(request: SignedInRequest, pk: int) -> HttpResponse:
    """List a point's recordings. Posting uploads another."""
    point = get_object_or_404(ConnectionPoint, pk=pk)
    form = RecordingForm(request.POST, request.FILES) if request.method == "POST" else RecordingForm()
    if form.is_valid():
        file = form.cleaned_data["file"]
        return _queue_and_show(request, point, file.name, file.read(), form)
    earlier = (
        _RECORDINGS_WITHOUT_FILES.filter(point=point).defer("result").order_by("-pk")[:_LISTED_RECORDINGS]
    )
    return render(request, "grid/upload.html", {"point": point, "form": form, "recordings": earlier})


@allow(Role.ADMINISTRATOR, Role.ENGINEER)
def recording(request: SignedInRequest, pk: int) -> HttpResponse:
    """Show what was read from a recording. Posting reads the same file again with other options."""
    found = get_object_or_404(_RECORDINGS_WITHOUT_FILES, pk=pk)
    form = ReadingOptionsForm(request.POST if request.method == "POST" else None, initial=found.options)
    if form.is_valid():
        return _queue_and_show(request, found.point, found.file_name, bytes(found.content), form)
    context: dict[str, object] = {"recording": found, "form": form}
    if found.measured:
        operate_pct = found.point.area.grid.get("operate_level_pct")
        context["chart"] = recording_chart(found.measured, operate_pct)
        if operate_pct and found.measured.level_pct < operate_pct:
            context["missed_operate_pct"] = operate_pct
    return render(request, "grid/recording.html", context)


@allow(Role.ADMINISTRATOR, Role.ENGINEER)
@require_POST
def adopt(request: SignedInRequest, pk: int) -> HttpResponse:
    """Make a recording's minimum the measured level of its point."""
    try:
        services.adopt_level(get_object_or_404(_RECORDINGS_WITHOUT_FILES, pk=pk, state=Recording.State.DONE))
    except ValidationError as error:
        messages.error(request, error.messages[0])
        return redirect("recording", pk)
    messages.success(request, _("The measured level is set."))
    return redirect("areas")


def _queue_and_show(
    request: SignedInRequest, point: ConnectionPoint, name: str, content: bytes, form: ReadingOptionsForm
) -> HttpResponse:
    queued = services.queue_recording(
        point, file_name=name, content=content, options=form.options(), user=request.user, now=timezone.now()
    )
    return redirect("recording", queued.pk)
