from django.conf import settings
from django.urls import reverse


def absolute_url(name: str, *arguments: object) -> str:
    """At the configured address, whichever host a request has named."""
    return f"{settings.BASE_URL}{reverse(name, args=arguments)}"
