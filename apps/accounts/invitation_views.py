"""Inviting a colleague or a member of staff, and accepting an invitation."""

from typing import Any

from allauth.account.utils import perform_login
from django.conf import settings
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from apps.accounts import services
from apps.accounts.access import EVERYONE, SignedInRequest, allow
from apps.accounts.entry_forms import AcceptanceForm
from apps.accounts.forms import InvitationForm, StaffInvitationForm
from apps.accounts.models import Invitation, Role
from apps.accounts.selectors import open_invitation
from apps.core.mail import mail_leaves_the_machine


@allow(Role.INSTALLER)
def team(request: SignedInRequest) -> HttpResponse:
    """Show the company's installers and open invitations, and invite another colleague.

    An installer never gets to see the link, since they could then take an address that is not theirs.
    """
    form = InvitationForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            services.invite_colleague(form.cleaned_data["email"], user=request.user, now=timezone.now())
        except ValidationError as error:
            form.add_error("email", error)
        else:
            if mail_leaves_the_machine():
                messages.success(request, _("The invitation is on its way."))
            else:
                messages.info(request, _("The invitation is stored, but could not be mailed."))
            return redirect("team")
    invitations = Invitation.objects.filter(company=request.user.company, expires_at__gt=timezone.now())
    return render(request, "accounts/team.html", {"form": form, "invitations": invitations})


@allow(Role.INSTALLER)
@require_POST
def cancel_invitation(request: SignedInRequest, pk: int) -> HttpResponse:
    """Delete an invitation of the user's own company."""
    get_object_or_404(Invitation, pk=pk, company=request.user.company).delete()
    return redirect("team")


@allow(Role.ADMINISTRATOR)
@never_cache
def invite_staff(request: SignedInRequest) -> HttpResponse:
    """Invite an engineer or administrator. If no mail reaches them, show the link to pass on."""
    form = StaffInvitationForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        email, role = form.cleaned_data["email"], form.cleaned_data["role"]
        try:
            path = services.invite_staff(email, role, user=request.user, now=timezone.now())
        except ValidationError as error:
            form.add_error("email", error)
        else:
            if not mail_leaves_the_machine():
                context = {"email": email, "link": settings.BASE_URL + path}
                return render(request, "accounts/invite_staff.html", context)
            messages.success(request, _("The invitation is on its way."))
            return redirect("users")
    return render(request, "accounts/invite_staff.html", {"form": form})


@allow(Role.ADMINISTRATOR)
@require_POST
def cancel_staff_invitation(request: SignedInRequest, pk: int) -> HttpResponse:
    """Delete the invitation of an engineer or administrator."""
    get_object_or_404(Invitation, pk=pk, company=None).delete()
    return redirect("users")


@allow(EVERYONE)
def accept_invitation(request: HttpRequest, key: str) -> Any:
    """Show the page behind an invitation's link, then create the user and sign them in."""
    invitation = open_invitation(key, now=timezone.now())
    form = AcceptanceForm(request.POST if request.method == "POST" else None)
    if invitation and form.is_valid():
        user = services.accept_invitation(invitation, **form.cleaned_data)
        return perform_login(request, user)
    context = {"invitation": invitation, "form": form}
    return render(request, "accounts/invitation.html", context, status=200 if invitation else 404)
