"""API tokens outlast a password, so each form that replaces a password can revoke them too."""

from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.html import escape
from django.utils.translation import gettext as _

from apps.accounts.models import User


def add_box_to_revoke_tokens(form: forms.BaseForm, user: User | None) -> None:
    """Add a box to the form if the user has tokens in use.

    The box starts empty, since a forgotten password should stop no other program.
    """
    names = list(_live_tokens(user).values_list("name", flat=True)) if user else []
    if not names:
        return
    advice = _(
        "Do this if someone else may have known the password. Programs then need a new token. "
        "In use: %(names)s."
    )
    form.fields["revoke_tokens"] = forms.BooleanField(
        label=_("Revoke all API tokens of this account"),
        help_text=escape(advice % {"names": ", ".join(names)}),  # Django's own form templates trust it
        required=False,
    )


def revoke_tokens_if_asked(form: forms.BaseForm, user: User | None) -> None:
    """Revoke all the user's tokens if the form's box was ticked."""
    if user and form.cleaned_data.get("revoke_tokens"):
        _live_tokens(user).update(revoked_at=timezone.now())


def _live_tokens(user: User) -> QuerySet[Any]:
    return user.tokens.filter(revoked_at=None, expires_at__gt=timezone.now()).order_by("pk")
