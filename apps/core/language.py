"""The engine's text and numbers in the language of the request."""

from django.db import models
from django.utils import translation
from django.utils.functional import lazy

from engine.wording import Phrase, format_number, translate, unbroken


class Language(models.TextChoices):
    """The languages of the product, each under its own name."""

    ENGLISH = "en", "English"
    GERMAN = "de", "Deutsch"
    CZECH = "cs", "Čeština"


def language() -> str:
    """Return the code of the current language, as `Language` and the engine have it."""
    return (translation.get_language() or "en").partition("-")[0]


def say(wording: Phrase | str) -> str:
    """Return a phrase or a marked text of the engine in the current language, for people to read.

    No line breaks between a number and its unit.
    """
    return unbroken(say_for_programs(wording))


def say_for_programs(wording: Phrase | str) -> str:
    """Return what `say` does, but with ordinary spaces, as the API and other documents have them."""
    return wording.render(language()) if isinstance(wording, Phrase) else translate(wording, language())


def number(value: float) -> str:
    """Return a number as the current language writes it."""
    return format_number(value, language())


say_lazily = lazy(say, str)


def speaking(code: str) -> translation.override:
    """Return a context within which text, numbers and dates are in the language with this code."""
    return translation.override(django_code(code))


def django_code(code: str) -> str:
    """Return Django's code for one of our languages. Our English is British."""
    return "en-gb" if code == Language.ENGLISH else code
