"""Questions that are answered with No, Yes or "I don't know", where a blank must not pass for a No."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any

from django import forms
from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _

from apps.case_forms.paths import Document


class Answer(TextChoices):
    """What a person can answer."""

    NO = "no", _("No")
    YES = "yes", _("Yes")
    UNKNOWN = "unknown", _("I don't know")


ANSWER_IS_MISSING = _("Choose No, Yes or “I don't know”.")


class AnswerSelect(forms.RadioSelect):
    """The three answers side by side. Templates and style sheets know it by this class's name."""


class AnswerField(forms.ChoiceField):
    """An answer, with none preselected. The form that holds it says when it must be given."""

    def __init__(self, **options: Any) -> None:
        super().__init__(choices=Answer.choices, widget=AnswerSelect, required=False, **options)


class ListQuestion(ABC):
    """Asks whether a list of a case has entries. Each method takes the whole case."""

    label: object
    help_text: object

    @abstractmethod
    def is_needed(self, case: Mapping[str, Any]) -> bool:
        """Whether an applicant must answer."""

    @abstractmethod
    def answer_in(self, case: Mapping[str, Any]) -> str:
        """The answer that a stored case gives, or an empty text if it gives none."""

    @abstractmethod
    def answered(self, case: Document, answer: str) -> Document:
        """A copy of a typed case that says what the answer says."""

    @abstractmethod
    def objection(self, case: Mapping[str, Any], answer: str) -> str:
        """Why the answer does not fit the case that `answered` gave, or an empty text if it does."""
