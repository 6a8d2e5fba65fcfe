from typing import Any

from allauth.mfa.models import Authenticator
from allauth.socialaccount.models import SocialAccount
from django import forms
from django.contrib.auth.password_validation import validate_password
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Company, Policy, Role, User
from apps.accounts.selectors import has_second_factor
from apps.accounts.services import admit_company
from apps.accounts.token_revocation import add_box_to_revoke_tokens, revoke_tokens_if_asked
from apps.core.forms import Form, ModelForm


class CompanyForm(ModelForm):
    """An administrator's form for a company."""

    class Meta:
        model = Company
        fields = ["name", "admitted"]

    def save(self, commit: bool = True) -> Any:
        """Store the company, and tell its users if this admits it."""
        if self.instance.pk and self.instance.admitted:
            admit_company(self.instance)
        return super().save(commit)


class PolicyForm(ModelForm):
    """An administrator's form for the operator's rules."""

    class Meta:
        model = Policy
        fields = [
            "days_to_decide",
            "valid_months",
            "second_signature",
            "retention_years",
            "staff_need_two_factors",
            "registration_open",
        ]


class InvitationForm(Form):
    """An installer's form for inviting a colleague."""

    email = forms.EmailField(label=_("Email address"), max_length=254)


class StaffInvitationForm(InvitationForm):
    """An administrator's form for inviting an engineer or another administrator."""

    role = forms.TypedChoiceField(
        label=_("Role"),
        choices=[(role.value, role.label) for role in (Role.ENGINEER, Role.ADMINISTRATOR)],
        coerce=Role,
    )


class UserForm(ModelForm):
    """An administrator's form for a user. `editor` is that administrator."""

    new_password = forms.CharField(
        label=_("New password"),
        help_text=_(
            "At least 10 characters. Without one, a new user chooses it with “Forgotten your password?”."
        ),
        required=False,
        strip=False,
        validators=[validate_password],
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )
    reset_second_factor = forms.BooleanField(
        label=_("Reset two-factor login"),
        help_text=_("If the device and the codes are lost."),
        required=False,
    )

    class Meta:
        model = User
        fields = ["name", "email", "role", "company", "new_password", "is_active"]

    def __init__(self, *args: Any, editor: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        stored_user = self.instance if self.instance.pk else None
        if stored_user is None or not has_second_factor(stored_user):
            del self.fields["reset_second_factor"]
        add_box_to_revoke_tokens(self, stored_user)
        # So that the last administrator cannot lock everyone out.
        for name in ("role", "is_active"):
            self.fields[name].disabled = self.instance == editor

    def clean_email(self) -> str:
        """Return the address in lower case, as all addresses are stored."""
        return str(self.cleaned_data["email"]).lower()

    def clean(self) -> dict[str, Any]:
        """Check that installers, and only they, belong to a company."""
        values = super().clean()
        is_installer = values.get("role") == Role.INSTALLER
        if is_installer and not values.get("company"):
            self.add_error("company", _("An installer needs a company."))
        elif not is_installer and values.get("company"):
            self.add_error("company", _("Only installers belong to a company."))
        return values

    def save(self, commit: bool = True) -> Any:
        """Store the user, and then change the sign-in data that depend on the form's answers."""
        if self.cleaned_data["new_password"]:
            self.instance.set_password(self.cleaned_data["new_password"])
        elif not self.instance.password:
            self.instance.set_unusable_password()
        user = super().save(commit)
        if "email" in self.changed_data:
            user.confirm_address()
            SocialAccount.objects.filter(user=user).delete()  # or the earlier holder could still sign on
        if self.cleaned_data.get("reset_second_factor"):
            Authenticator.objects.filter(user=user).delete()
        revoke_tokens_if_asked(self, user)
        return user
