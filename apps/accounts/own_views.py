"""What people do with their own account."""

from collections.abc import Callable

from allauth.socialaccount.providers.openid_connect import views as openid
from django.contrib import messages
from django.forms import modelform_factory
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views import i18n
from django.views.decorators.http import require_http_methods, require_POST

from apps.accounts.access import EVERYONE, SignedInRequest, allow
from apps.accounts.models import Role, User
from apps.accounts.selectors import has_second_factor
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
