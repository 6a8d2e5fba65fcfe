from typing import Any

from django.conf import settings
from django.http import HttpRequest

from apps.accounts.models import Policy


def entry(request: HttpRequest) -> dict[str, Any]:
    """Give every template what signing in and choosing a language need. The policy is read only if used."""
    return {"policy": Policy.current, "single_sign_on": settings.OIDC_ISSUER, "languages": settings.LANGUAGES}
