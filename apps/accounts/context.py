from typing import Any

from django.conf import settings
from django.http import HttpRequest

from apps.accounts.models import Policy


def entry(request: HttpRequest) -> dict[str, Any]:
    return {"policy": Policy.current, "single_sign_on": settings.OIDC_ISSUER, "languages": settings.LANGUAGES}
