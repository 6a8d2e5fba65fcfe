"""Signing in to a demo with one click."""

from typing import Any

from allauth.account.utils import get_next_redirect_url, perform_login
from django.contrib import messages
from django.http import Http404, HttpRequest
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.access import EVERYONE, allow
from apps.accounts.backends import demo_address, is_demo, may_sign_in
from apps.accounts.models import Role, User


@allow(EVERYONE)
@require_POST
def sign_in(request: HttpRequest) -> Any:
    """Sign in as the demo user of a role. The click stands for the password, but not for a second factor."""
    role = request.POST.get("role", "")
    if not is_demo() or role not in Role.values:
        raise Http404
    user = User.objects.filter(email=demo_address(role), role=role).first()
    if user is None or not may_sign_in(user):
        messages.error(request, _("This demo login was changed or blocked. The next start restores it."))
        return redirect("account_login")
    return perform_login(request, user, redirect_url=get_next_redirect_url(request))
