"""The forms for signing in, registering, accepting an invitation and choosing a password."""

from typing import Any

from allauth.account import forms as allauth
from django import forms
from django.contrib.auth.password_validation import validate_password
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Company, User
from apps.accounts.token_revocation import add_box_to_revoke_tokens, revoke_tokens_if_asked
from apps.core.forms import Form, PlainTextMixin

_PASSWORD_HELP = _("At least 10 characters.")


class SignInForm(allauth.LoginForm):  # type: ignore[misc]
    """The library's sign-in form, with our label and without placeholders."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["login"].label = _("Email address")
        self.fields["password"].help_text = ""
        _remove_placeholders(self)


class RegistrationForm(PlainTextMixin, allauth.SignupForm):  # type: ignore[misc]
    """Registers a company together with its first installer."""

    company = forms.CharField(label=_("Company"), max_length=200)
    name = forms.CharField(label=_("Your name"), max_length=200)
    field_order = ["company", "name", "email", "password1"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["email"].label = _("Email address")
        self.fields["password1"].help_text = _PASSWORD_HELP
        _remove_placeholders(self)

    def clean_company(self) -> str:
        """Refuse a name that another company has, in whatever case."""
        name = str(self.cleaned_data["company"])
        if Company.objects.filter(name__iexact=name).exists():
            raise forms.ValidationError(
                _("This company is registered already. Ask a colleague to invite you, or add your town.")
            )
        return name


class _NewPassword(forms.BaseForm):
    """What both forms for a new password share. It is typed only once, since another link mends a slip."""

    user: User | None  # None on the page of a link that has expired

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        del self.fields["password2"]
        self.fields["password1"].help_text = _PASSWORD_HELP
        _remove_placeholders(self)
        add_box_to_revoke_tokens(self, self.user)

    def save(self) -> None:
        """Store the password, and revoke the user's API tokens if that was asked for."""
        with transaction.atomic():
            super().save()  # type: ignore[misc]
            revoke_tokens_if_asked(self, self.user)


class PasswordChangeForm(_NewPassword, allauth.ChangePasswordForm):  # type: ignore[misc]
    """Replaces the password of a user who knows the current one."""


class PasswordResetForm(_NewPassword, allauth.ResetPasswordKeyForm):  # type: ignore[misc]
    """Replaces the password of a user who has followed a link from a mail."""


class AcceptanceForm(Form):
    """What an invited colleague fills in to get an account."""

    name = forms.CharField(label=_("Your name"), max_length=200)
    password = forms.CharField(
        label=_("Password"),
        help_text=_PASSWORD_HELP,
        strip=False,
        validators=[validate_password],
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )


def _remove_placeholders(form: forms.BaseForm) -> None:
    for field in form.fields.values():
        field.widget.attrs.pop("placeholder", None)
