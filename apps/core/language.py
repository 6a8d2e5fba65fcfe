"""The engine's text and numbers in the language of the request."""

from collections.abc import Mapping
from typing import Any

from django.db import models
from django.utils import translation
from django.utils.functional import lazy

from apps.core.fault_places import place_in_words
from engine import CaseError, Fault
from engine.wording import Phrase, format_number, translate


class Language(models.TextChoices):
    ENGLISH = "en", "English"
    GERMAN = "de", "Deutsch"
    CZECH = "cs", "Čeština"


def language() -> str:
    return (translation.get_language() or "en").partition("-")[0]


def say(wording: Phrase | str) -> str:
    return wording.render(language()) if isinstance(wording, Phrase) else translate(wording, language())


def say_fault(fault: Fault, case: Mapping[str, Any] | None = None) -> str:
    """With its place in words. Given the refused case, elements are named by their designators."""
    place = place_in_words(fault.path, case or {}, language())
    cause = say(fault.without_code_names())
    return f"{place}: {cause}" if place else cause


def say_faults(error: CaseError, case: Mapping[str, Any] | None = None) -> str:
    return "\n".join(dict.fromkeys(say_fault(fault, case) for fault in error.faults))


def number(value: float) -> str:
    return format_number(value, language())


say_lazily = lazy(say, str)


def speaking(code: str) -> translation.override:
    """Within it, text, numbers and dates are in one of `Language`'s languages."""
    return translation.override(django_code(code))


def django_code(code: str) -> str:
    return "en-gb" if code == Language.ENGLISH else code
