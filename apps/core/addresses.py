from django.conf import settings
from django.urls import reverse


def absolute_url(name: str, *arguments: object) -> str:
    """Return the URL of a named route at the configured address, whichever host a request has named."""
    return f"{settings.BASE_URL}{reverse(name, args=arguments)}"
