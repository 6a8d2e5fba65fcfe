"""The pages of django-allauth that are in use, each with who may open it."""

from allauth.account import views as account
from allauth.mfa.base import views as second_factor
from allauth.mfa.recovery_codes import views as recovery
from allauth.mfa.totp import views as totp
from django.urls import path, re_path

from apps.accounts import own_views
from apps.accounts.access import EVERYONE, allow
from apps.accounts.models import Role

public = allow(EVERYONE)
signed_in = allow(*Role)
setting_up = allow(*Role, without_second_factor=True)  # the way to a second factor that is required

urlpatterns = [
    path("sign-in/", public(account.login), name="account_login"),
    path("sign-in/code/", public(second_factor.authenticate), name="mfa_authenticate"),
    path("sign-in/blocked/", public(account.account_inactive), name="account_inactive"),
    path("sign-in/<slug:provider_id>/", own_views.single_sign_on, name="openid_connect_login"),
    path("sign-in/<slug:provider_id>/callback/", own_views.signed_on, name="openid_connect_callback"),
    path("sign-out/", public(account.logout), name="account_logout"),
    path("register/", public(account.signup), name="account_signup"),
    path("register/sent/", public(account.email_verification_sent), name="account_email_verification_sent"),
    re_path(r"^confirm/(?P<key>[-:\w]+)/$", public(account.confirm_email), name="account_confirm_email"),
    path("password/", signed_in(account.password_change), name="account_change_password"),
    path("password/set/", signed_in(account.password_set), name="account_set_password"),
    path("password/reset/", public(account.password_reset), name="account_reset_password"),
    path("password/reset/sent/", public(account.password_reset_done), name="account_reset_password_done"),
    path(
        "password/reset/done/",
        public(account.password_reset_from_key_done),
        name="account_reset_password_from_key_done",
    ),
    re_path(
        r"^password/reset/(?P<uidb36>[0-9A-Za-z]+)-(?P<key>.+)/$",
        public(account.password_reset_from_key),
        name="account_reset_password_from_key",
    ),
    path("account/confirm/", setting_up(account.reauthenticate), name="account_reauthenticate"),
    path("account/confirm/code/", signed_in(second_factor.reauthenticate), name="mfa_reauthenticate"),
    path(
        "account/confirm/mail/",
        setting_up(account.request_reauthentication_code),
        name="account_request_reauthentication_code",
    ),
    path(
        "account/confirm/mail/code/",
        setting_up(account.confirm_reauthentication_code),
        name="account_confirm_reauthentication_code",
    ),
    path("two-factor/", signed_in(second_factor.index), name="mfa_index"),
    path("two-factor/on/", setting_up(totp.activate_totp), name="mfa_activate_totp"),
    path("two-factor/off/", signed_in(totp.deactivate_totp), name="mfa_deactivate_totp"),
    path("two-factor/codes/", signed_in(recovery.view_recovery_codes), name="mfa_view_recovery_codes"),
    path(
        "two-factor/codes/new/",
        signed_in(recovery.generate_recovery_codes),
        name="mfa_generate_recovery_codes",
    ),
    path(
        "two-factor/codes.txt",
        signed_in(recovery.download_recovery_codes),
        name="mfa_download_recovery_codes",
    ),
]
