from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.core.pages import edit_page
from apps.core.paging import page_of
from apps.webhooks import services
from apps.webhooks.forms import TargetForm
from apps.webhooks.models import Delivery, Target


@allow(Role.ADMINISTRATOR)
@require_GET
def webhooks(request: SignedInRequest) -> HttpResponse:
    """Show the targets, and the log of deliveries with the newest first."""
    deliveries = Delivery.objects.select_related("target", "event").prefetch_related("log").order_by("-pk")
    if "undelivered" in request.GET:
        deliveries = deliveries.exclude(state=Delivery.State.DONE)
    context = {"targets": Target.objects.all(), "page": page_of(deliveries, request)}
    return render(request, "webhooks/webhooks.html", context)


@allow(Role.ADMINISTRATOR)
def edit_target(request: SignedInRequest, pk: int | None = None) -> HttpResponse:
    """Show and save the form that adds or changes a target."""
    target = None if pk is None else get_object_or_404(Target, pk=pk)
    return edit_page(request, TargetForm, target, title=_("Webhook target"), back="webhooks")


@allow(Role.ADMINISTRATOR)
@require_POST
def send_again(request: SignedInRequest, pk: int) -> HttpResponse:
    """Have a delivery's message sent at once."""
    services.send_again(get_object_or_404(Delivery, pk=pk), now=timezone.now())
    return redirect("webhooks")
