"""What django-allauth asks of this project."""

import json
from pathlib import PurePath
from typing import Any
from urllib.parse import urlsplit

from allauth.account.adapter import DefaultAccountAdapter
from allauth.core.exceptions import ImmediateHttpResponse
from allauth.mfa.adapter import DefaultMFAAdapter
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from django.conf import settings
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.accounts.models import Company, Policy, Role, User
from apps.accounts.services import announce_company
from apps.core.keys import hashed
from apps.core.language import language
from apps.mails.services import queue_mail

_MAILS = {
    "email_confirmation": "confirm_address",
    "email_confirmation_signup": "confirm_address",
    "password_reset_key": "reset_password",
    "account_already_exists": "account_exists",
    "login_code": "confirm_by_code",
}
# The library's German says “du”, so the texts that address people are our own. An empty one is not shown.
_NOTICES: dict[str, Any] = {
    "logged_in": "",
    "email_confirmation_sent": "",
    "logged_out": gettext_lazy("You have signed out."),
    "email_confirmed": gettext_lazy("Your address is confirmed."),
}
_TOO_MANY = gettext_lazy("Too many attempts. Try again in a few minutes.")


class AccountAdapter(DefaultAccountAdapter):  # type: ignore[misc]
    error_messages = DefaultAccountAdapter.error_messages | {
        "too_many_login_attempts": _TOO_MANY,
        "rate_limited": _TOO_MANY,
        "enter_current_password": gettext_lazy("This is not your current password."),
    }

    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return Policy.current().registration_open

    @transaction.atomic
    def save_user(self, request: HttpRequest, user: User, form: Any, commit: bool = True) -> Any:
        user.name, user.role, user.language = form.cleaned_data["name"], Role.INSTALLER, language()
        user.company = Company.objects.create(
            name=form.cleaned_data["company"], admitted=False, registered_at=timezone.now()
        )
        return super().save_user(request, user, form)

    def confirm_email(self, request: HttpRequest, email_address: Any) -> bool:
        if confirmed := bool(super().confirm_email(request, email_address)):
            announce_company(email_address.user)
        return confirmed

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        """Through the worker. Links are made from the configured address, never from the request's host."""
        url = context.get("activate_url") or context.get("password_reset_url") or ""
        details = {"path": urlsplit(url).path, "code": context.get("code")}
        queue_mail(email, _MAILS[template_prefix.rpartition("/")[2]], details, language=language())

    def add_message(
        self, request: HttpRequest, level: int, message_template: str = "", *a: Any, **k: Any
    ) -> None:
        own = _NOTICES.get(PurePath(message_template).stem)
        if own is None:
            super().add_message(request, level, message_template, *a, **k)
        elif own:
            messages.add_message(request, level, own)

    def get_password_change_redirect_url(self, request: HttpRequest) -> str:
        return reverse("account")

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: Any) -> str:
        """Counts by the address alone. The library adds the request's host, which has many spellings."""
        return "login:" + str(credentials.get("email", "")).strip().lower()


class SecondFactorAdapter(DefaultMFAAdapter):  # type: ignore[misc]
    def can_delete_authenticator(self, authenticator: Any) -> bool:
        return bool(authenticator.user.is_installer or not Policy.current().staff_need_two_factors)

    def get_totp_label(self, user: User) -> str:
        return user.email


class SingleSignOnAdapter(DefaultSocialAccountAdapter):  # type: ignore[misc]
    """For staff whom an administrator has entered. It makes no accounts."""

    def is_open_for_signup(self, request: HttpRequest, sociallogin: Any) -> bool:
        return False

    def populate_user(self, request: HttpRequest, sociallogin: Any, data: dict[str, Any]) -> Any:
        """Ties the link to its issuer. This is the library's last call before it looks for a stored link."""
        account = sociallogin.account
        stated_issuer = account.extra_data.get("id_token", {}).get("iss", "")
        # A subject (`sub`) is unique within one issuer only. The hash fits the column at any length.
        account.uid = hashed(json.dumps([settings.OIDC_ISSUER, stated_issuer, account.uid]))
        return super().populate_user(request, sociallogin, data)

    def authenticate_by_email(self, sociallogin: Any) -> tuple[User, str] | None:
        claims: dict[str, Any] = {}
        for part in ("id_token", "userinfo"):
            claims |= sociallogin.account.extra_data.get(part, {})
        # Entra ID leaves this claim out, so the operator may vouch for its provider's addresses.
        verified = claims.get("email_verified", settings.OIDC_TRUST_EMAIL) in (True, "true")
        user = User.objects.filter(email=str(claims.get("email", "")).lower()).first()
        return (user, user.email) if user and verified and not user.is_installer else None

    def pre_social_login(self, request: HttpRequest, sociallogin: Any) -> None:
        if not sociallogin.is_existing or sociallogin.user.is_installer:
            message = _("No engineer or administrator has this confirmed address. Ask an administrator.")
            raise ImmediateHttpResponse(_refusal(request, message))

    def on_authentication_error(self, request: HttpRequest, *args: Any, **kwargs: Any) -> None:
        raise ImmediateHttpResponse(_refusal(request, _("Single sign-on was cancelled or has failed.")))


def _refusal(request: HttpRequest, message: str) -> HttpResponse:
    messages.error(request, message)
    return redirect("account_login")
