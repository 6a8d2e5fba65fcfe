"""The list of what is still to set up."""

from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_GET

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role


@allow(Role.ADMINISTRATOR)
@require_GET
def setup(request: SignedInRequest) -> HttpResponse:
    """List what an administrator has to set up."""
    return render(request, "pages/setup/setup.html")
