"""The engine's text and numbers in the language of the request."""

from django.db import models
from django.utils import translation
from django.utils.functional import lazy

from engine.wording import Phrase, format_number, translate


class Language(models.TextChoices):
    ENGLISH = "en", "English"
    GERMAN = "de", "Deutsch"
    CZECH = "cs", "Čeština"


def language() -> str:
    return (translation.get_language() or "en").partition("-")[0]


def say(wording: Phrase | str) -> str:
    return wording.render(language()) if isinstance(wording, Phrase) else translate(wording, language())


def number(value: float) -> str:
    return format_number(value, language())


say_lazily = lazy(say, str)


def speaking(code: str) -> translation.override:
    """Within it, text, numbers and dates are in one of `Language`'s languages."""
    return translation.override(django_code(code))


def django_code(code: str) -> str:
    return "en-gb" if code == Language.ENGLISH else code
