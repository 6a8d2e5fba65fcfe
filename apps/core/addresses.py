from functools import lru_cache

from django.conf import settings
from django.urls import get_script_prefix, get_urlconf, reverse

# Stands for an id while a route is looked up. No route has it in its own text.
_ANY_ID = 918273645


def absolute_url(name: str, *arguments: object) -> str:
    """Return the URL of a named route at the configured address, whichever host a request has named."""
    return f"{settings.BASE_URL}{reverse(name, args=arguments)}"


def path_of(name: str, *arguments: object) -> str:
    """Return what `reverse` does. A route that takes nothing or only ids is looked up just once."""
    if not all(type(each) is int and 0 < each < _ANY_ID for each in arguments):
        return reverse(name, args=arguments)
    return _pattern_of(name, len(arguments), get_urlconf(), get_script_prefix()).format(*arguments)


@lru_cache(1000)
def _pattern_of(name: str, id_count: int, urlconf: str | None, _prefix: str) -> str:
    return reverse(name, urlconf, args=[_ANY_ID] * id_count).replace(str(_ANY_ID), "{}")
