from typing import Any

from django.conf import settings
from django.http import HttpRequest

from apps.accounts.backends import is_demo
from apps.accounts.models import Policy
from apps.core.mail import mail_leaves_the_machine


def entry(request: HttpRequest) -> dict[str, Any]:
    """Give every template what it needs to speak of signing in, languages and mail.

    The policy is read only if it is used.
    """
    return {
        "policy": Policy.current,
        "single_sign_on": settings.OIDC_ISSUER,
        "is_demo": is_demo(),
        "languages": settings.LANGUAGES,
        "mail_leaves_the_machine": mail_leaves_the_machine(),
    }
