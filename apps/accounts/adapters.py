"""The adapters through which django-allauth asks this project how to behave."""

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
from apps.accounts.services import mail_administrators_about_company
from apps.core.keys import hashed
from apps.core.language import language
from apps.mails.services import queue_mail

# Our template for each of the library's.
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
    """Registration with a company, and our own mails and notices in place of the library's."""

    error_messages = DefaultAccountAdapter.error_messages | {
        "too_many_login_attempts": _TOO_MANY,
        "rate_limited": _TOO_MANY,
        "enter_current_password": gettext_lazy("This is not your current password."),
    }

    def is_open_for_signup(self, request: HttpRequest) -> bool:
        """Return whether the operator's rules let companies register themselves."""
        return Policy.current().registration_open

    @transaction.atomic
    def save_user(self, request: HttpRequest, user: User, form: Any, commit: bool = True) -> Any:
        """Store whoever registers as the first installer of a new company, which is not admitted yet."""
        user.name = form.cleaned_data["name"]
        user.role = Role.INSTALLER
        user.language = language()
        user.company = Company.objects.create(
            name=form.cleaned_data["company"], admitted=False, registered_at=timezone.now()
        )
        return super().save_user(request, user, form)

    def confirm_email(self, request: HttpRequest, email_address: Any) -> bool:
        """Confirm an address, and tell the administrators if its company waits to be admitted."""
        confirmed = bool(super().confirm_email(request, email_address))
        if confirmed:
            mail_administrators_about_company(email_address.user)
        return confirmed

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        """Queue our own mail in place of the library's.

        Only the path of the library's link is used, since its host is whatever the request has named. The
        mail's template puts the configured address before it.
        """
        url = context.get("activate_url") or context.get("password_reset_url") or ""
        details = {"path": urlsplit(url).path, "code": context.get("code")}
        template = _MAILS[PurePath(template_prefix).name]
        queue_mail(email, template, details, language=language())

    def add_message(
        self, request: HttpRequest, level: int, message_template: str = "", *args: Any, **kwargs: Any
    ) -> None:
        """Show our own notice in place of the library's, where there is one."""
        own = _NOTICES.get(PurePath(message_template).stem)
        if own is None:
            super().add_message(request, level, message_template, *args, **kwargs)
        elif own:
            messages.add_message(request, level, own)

    def get_password_change_redirect_url(self, request: HttpRequest) -> str:
        """Return the account page, to which a change of password leads back."""
        return reverse("account")

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: Any) -> str:
        """Count attempts by the address alone. The library adds the host, which has many spellings."""
        return "login:" + str(credentials.get("email", "")).strip().lower()


class SecondFactorAdapter(DefaultMFAAdapter):  # type: ignore[misc]
    """Two-factor login with an authenticator app."""

    def can_delete_authenticator(self, authenticator: Any) -> bool:
        """Let staff switch their second factor off only if the operator does not require one."""
        return bool(authenticator.user.is_installer or not Policy.current().staff_need_two_factors)

    def get_totp_label(self, user: User) -> str:
        """Return the name under which the authenticator app lists the account."""
        return user.email


class SingleSignOnAdapter(DefaultSocialAccountAdapter):  # type: ignore[misc]
    """Single sign-on for staff whom an administrator has entered. It makes no accounts."""

    def is_open_for_signup(self, request: HttpRequest, sociallogin: Any) -> bool:
        """Never let single sign-on create a user."""
        return False

    def populate_user(self, request: HttpRequest, sociallogin: Any, data: dict[str, Any]) -> Any:
        """Make the issuer part of the id under which the provider's account is linked to a user.

        This is the library's last call before it looks for a stored link.
        """
        account = sociallogin.account
        stated_issuer = account.extra_data.get("id_token", {}).get("iss", "")
        # A subject (`sub`) is unique within one issuer only. The hash fits the column at any length.
        account.uid = hashed(json.dumps([settings.OIDC_ISSUER, stated_issuer, account.uid]))
        return super().populate_user(request, sociallogin, data)

    def authenticate_by_email(self, sociallogin: Any) -> tuple[User, str] | None:
        """Return the member of staff whose address the provider has confirmed, with that address."""
        claims: dict[str, Any] = {}
        for part in ("id_token", "userinfo"):
            claims |= sociallogin.account.extra_data.get(part, {})
        # Entra ID leaves this claim out, so the operator may vouch for its provider's addresses.
        verified = claims.get("email_verified", settings.OIDC_TRUST_EMAIL) in (True, "true")
        user = User.objects.filter(email=str(claims.get("email", "")).lower()).first()
        if user is None or not verified or user.is_installer:
            return None
        return user, user.email

    def pre_social_login(self, request: HttpRequest, sociallogin: Any) -> None:
        """Refuse the sign-in unless it belongs to an existing engineer or administrator."""
        if not sociallogin.is_existing or sociallogin.user.is_installer:
            message = _("No engineer or administrator has this confirmed address. Ask an administrator.")
            raise ImmediateHttpResponse(_refusal(request, message))

    def on_authentication_error(self, request: HttpRequest, *args: Any, **kwargs: Any) -> None:
        """Lead back to the sign-in page with a message, in place of the library's error page."""
        raise ImmediateHttpResponse(_refusal(request, _("Single sign-on was cancelled or has failed.")))


def _refusal(request: HttpRequest, message: str) -> HttpResponse:
    messages.error(request, message)
    return redirect("account_login")
