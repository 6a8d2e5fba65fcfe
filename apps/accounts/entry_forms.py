"""The forms of people who are not signed in yet."""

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
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["login"].label, self.fields["password"].help_text = _("Email address"), ""
        _without_placeholders(self)


class RegistrationForm(PlainTextMixin, allauth.SignupForm):  # type: ignore[misc]
    company = forms.CharField(label=_("Company"), max_length=200)
    name = forms.CharField(label=_("Your name"), max_length=200)
    field_order = ["company", "name", "email", "password1"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["email"].label, self.fields["password1"].help_text = _("Email address"), _PASSWORD_HELP
        _without_placeholders(self)

    def clean_company(self) -> str:
        name = str(self.cleaned_data["company"])
        if Company.objects.filter(name__iexact=name).exists():
            raise forms.ValidationError(
                _("This company is registered already. Ask a colleague to invite you, or add your town.")
            )
        return name


class _NewPassword(forms.BaseForm):
    """Typed once, as at registration: a slip is mended by another link."""

    user: User | None  # None on the page of a link that has expired

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        del self.fields["password2"]
        self.fields["password1"].help_text = _PASSWORD_HELP
        _without_placeholders(self)
        add_box_to_revoke_tokens(self, self.user)

    def save(self) -> None:
        with transaction.atomic():
            super().save()  # type: ignore[misc]
            revoke_tokens_if_asked(self, self.user)


class PasswordChangeForm(_NewPassword, allauth.ChangePasswordForm):  # type: ignore[misc]
    pass


class PasswordResetForm(_NewPassword, allauth.ResetPasswordKeyForm):  # type: ignore[misc]
    pass


class AcceptanceForm(Form):
    name = forms.CharField(label=_("Your name"), max_length=200)
    password = forms.CharField(
        label=_("Password"),
        help_text=_PASSWORD_HELP,
        strip=False,
        validators=[validate_password],
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )


def _without_placeholders(form: forms.BaseForm) -> None:
    for field in form.fields.values():
        field.widget.attrs.pop("placeholder", None)
