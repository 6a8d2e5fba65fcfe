"""The list of what is still to set up, the test message, and all points that lack data."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.core.mail import mail_leaves_the_machine
from apps.core.paging import PAGE_SIZE
from apps.pages.setup.mail_check import send_test_message
from apps.pages.setup.points import incomplete_points
from apps.pages.setup.task_list import all_tasks


@allow(Role.ADMINISTRATOR)
@require_GET
def setup(request: SignedInRequest) -> HttpResponse:
    """List the administrator's tasks, each with its state."""
    tasks = all_tasks(now=timezone.now())
    done_count = sum(task.state.is_done for task in tasks)
    return render(request, "pages/setup/setup.html", {"tasks": tasks, "done_count": done_count})


@allow(Role.ADMINISTRATOR)
@require_POST
def send_test_mail(request: SignedInRequest) -> HttpResponse:
    """Send a test message to the administrator's own address, and say what became of it."""
    test = send_test_message(request.user.email, now=timezone.now())
    if test.error:
        messages.error(request, _("The test message could not be sent: %(cause)s") % {"cause": test.error})
    elif mail_leaves_the_machine():
        message = _("The mail server has taken the test message. Check that it arrives at %(address)s.")
        messages.success(request, message % {"address": test.recipient})
    else:
        messages.info(request, _("The test message was only written to the folder. It reaches nobody."))
    return redirect("setup")


@allow(Role.ADMINISTRATOR)
@require_GET
def points(request: SignedInRequest) -> HttpResponse:
    """List every open point that lacks data, with what cannot be assessed there."""
    page = Paginator(incomplete_points(), PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "pages/setup/points.html", {"page": page})
