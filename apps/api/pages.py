"""The API's pages in the browser: tokens and documentation."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET, require_POST

from apps.accounts.access import EVERYONE, SignedInRequest, allow
from apps.accounts.models import Role, User
from apps.api.models import Scope
from apps.api.tokens import MOST_DAYS, USUAL_DAYS, issue_token, revoke_token, scopes_for, tokens_for
from apps.core.forms import Form


class TokenForm(Form):
    """A new token. It offers only the scopes that the user can have."""

    name = forms.CharField(label=_("Name"), max_length=100, help_text=_("The timeline shows it."))
    days = forms.IntegerField(
        label=_("Days until it expires"), min_value=1, max_value=MOST_DAYS, initial=USUAL_DAYS
    )
    scopes = forms.MultipleChoiceField(
        label=_("Scopes"), widget=forms.CheckboxSelectMultiple, initial=[Scope.READ]
    )

    def __init__(self, *args: Any, user: User) -> None:
        super().__init__(*args)
        self.fields["scopes"].choices = [(each.value, each.label) for each in scopes_for(user)]  # type: ignore[attr-defined]


@allow(*Role)
@never_cache
def tokens(request: SignedInRequest) -> HttpResponse:
    """List the tokens that the user may see. Posting issues one, and shows its key this once."""
    user = request.user
    key = None
    form = TokenForm(request.POST if request.method == "POST" else None, user=user)
    if form.is_valid():
        key = issue_token(user, **form.cleaned_data, now=timezone.now())
        form = TokenForm(user=user)
    context = {"tokens": tokens_for(user), "form": form if scopes_for(user) else None, "key": key}
    return render(request, "api/tokens.html", context)


@allow(*Role)
@require_POST
def revoke(request: SignedInRequest, pk: int) -> HttpResponse:
    """Revoke a token."""
    token = get_object_or_404(tokens_for(request.user), pk=pk)
    revoke_token(token, now=timezone.now())
    return redirect("tokens")


@allow(EVERYONE)
@require_GET
def docs(request: HttpRequest) -> HttpResponse:
    """Show the API's documentation."""
    return render(request, "api/docs.html")
