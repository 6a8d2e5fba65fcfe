from typing import Any

from django import forms
from django.contrib.auth.password_validation import validate_password
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Company, Role, User
from apps.core.forms import ModelForm


class CompanyForm(ModelForm):
    class Meta:
        model = Company
        fields = ["name"]


class UserForm(ModelForm):
    new_password = forms.CharField(
        label=_("New password"),
        help_text=_("At least 10 characters. Users can change it after signing in."),
        strip=False,
        validators=[validate_password],
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )

    class Meta:
        model = User
        fields = ["name", "email", "role", "company", "new_password", "is_active"]

    def __init__(self, *args: Any, editor: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["new_password"].required = self.instance.pk is None
        # So that the last administrator cannot lock everyone out.
        for name in ("role", "is_active"):
            self.fields[name].disabled = self.instance == editor

    def clean_email(self) -> str:
        return str(self.cleaned_data["email"]).lower()

    def clean(self) -> dict[str, Any]:
        values = super().clean()
        if values.get("role") == Role.INSTALLER and not values.get("company"):
            self.add_error("company", _("An installer needs a company."))
        elif values.get("role") != Role.INSTALLER and values.get("company"):
            self.add_error("company", _("Only installers belong to a company."))
        return values

    def save(self, commit: bool = True) -> Any:
        if self.cleaned_data["new_password"]:
            self.instance.set_password(self.cleaned_data["new_password"])
        return super().save(commit)
