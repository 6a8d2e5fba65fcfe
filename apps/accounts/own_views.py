"""What people do with their own account."""

from collections.abc import Callable
from typing import Any

from allauth.account.utils import perform_login
from allauth.socialaccount.providers.openid_connect import views as openid
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.forms import modelform_factory
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views import i18n
from django.views.decorators.http import require_http_methods, require_POST

from apps.accounts import services
from apps.accounts.access import EVERYONE, SignedInRequest, allow
from apps.accounts.entry_forms import AcceptanceForm
from apps.accounts.forms import InvitationForm
from apps.accounts.models import Invitation, Role, User
from apps.accounts.selectors import has_second_factor, open_invitation
from apps.core.language import Language

# The mails that a user of each role gets and may turn off.
_OPTIONAL_MAILS: dict[str, list[str]] = {
    Role.INSTALLER: ["wants_receipts"],
    Role.ENGINEER: ["wants_submission_notices", "wants_signature_notices"],
    Role.ADMINISTRATOR: [],
}


@allow(*Role)
@require_http_methods(["GET", "POST"])
def account(request: SignedInRequest) -> HttpResponse:
    """Show the user's own account, and save which mails they want."""
    user = request.user
    names = _OPTIONAL_MAILS[user.role]
    if request.method == "POST":
        User.objects.filter(pk=user.pk).update(**{name: name in request.POST for name in names})
        messages.success(request, _("Saved."))
        return redirect("account")
    context = {
        "has_second_factor": has_second_factor(user),
        "mails_form": modelform_factory(User, fields=names)(instance=user),
    }
    return render(request, "accounts/account.html", context)


@allow(EVERYONE)
@require_POST
def set_language(request: HttpRequest) -> HttpResponse:
    """Switch the language in this browser, and store it with a user who is signed in."""
    chosen = request.POST.get("language", "")[:2]  # "en-gb" is stored as "en"
    if isinstance(request.user, User) and chosen in Language.values:
        User.objects.filter(pk=request.user.pk).update(language=chosen)
    return i18n.set_language(request)


@allow(Role.INSTALLER)
def team(request: SignedInRequest) -> HttpResponse:
    """Show the company's installers and open invitations, and invite another colleague."""
    form = InvitationForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            services.invite_colleague(form.cleaned_data["email"], user=request.user, now=timezone.now())
        except ValidationError as error:
            form.add_error("email", error)
        else:
            messages.success(request, _("The invitation is on its way."))
            return redirect("team")
    invitations = Invitation.objects.filter(company=request.user.company, expires_at__gt=timezone.now())
    return render(request, "accounts/team.html", {"form": form, "invitations": invitations})


@allow(Role.INSTALLER)
@require_POST
def cancel_invitation(request: SignedInRequest, pk: int) -> HttpResponse:
    """Delete an invitation of the user's own company."""
    get_object_or_404(Invitation, pk=pk, company=request.user.company).delete()
    return redirect("team")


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


def _asking_the_provider(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Return the library's view as a public one that says so if the provider cannot be reached."""

    def ask(request: HttpRequest, provider_id: str) -> HttpResponse:
        try:
            return view(request, provider_id)
        except OSError:
            messages.error(request, _("The single sign-on service does not answer."))
            return redirect("account_login")

    return allow(EVERYONE)(ask)


single_sign_on = _asking_the_provider(openid.login)
signed_on = _asking_the_provider(openid.callback)
