"""The engine's text and numbers in the language of the request."""

from django.utils.functional import lazy
from django.utils.translation import get_language

from engine.wording import Phrase, format_number, translate


def language() -> str:
    return (get_language() or "en").partition("-")[0]


def say(wording: Phrase | str) -> str:
    return wording.render(language()) if isinstance(wording, Phrase) else translate(wording, language())


def number(value: float) -> str:
    return format_number(value, language())


say_lazily = lazy(say, str)
