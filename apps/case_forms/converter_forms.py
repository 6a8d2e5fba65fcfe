"""The forms of converters, which ask questions where the engine's models have flags for what is not known."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from apps.case_forms.fields import CaseForm
from apps.case_forms.questions import ANSWER_IS_MISSING, Answer, AnswerField

FILTER_QUESTION = _("Filter circuits?")
FILTER_HELP = _("Capacitors at the inverter's output to the grid. Its data sheet or its maker can tell you.")
FILTER_IS_MISSING = _("Give the filter's figure from the data sheet, or answer “I don't know”.")


def filter_answer(inverter: Mapping[str, Any]) -> str:
    """The answer that an inverter's document gives, or an empty text if it has no word on its filter.

    The engine takes that silence for no filter. A form asks, since nobody may ever have been asked.
    """
    if inverter.get("filter_unknown"):
        return Answer.UNKNOWN
    if inverter.get("filter_kvar") is None:
        return ""
    return Answer.YES if inverter["filter_kvar"] else Answer.NO


def filter_fields(answer: str, kvar: object) -> dict[str, Any]:
    """What an answer writes into an inverter's document. `kvar` counts only with a Yes."""
    if answer == Answer.UNKNOWN:
        return {"filter_unknown": True}
    if answer == Answer.NO:
        return {"filter_kvar": 0}
    return {"filter_kvar": kvar} if answer == Answer.YES and kvar else {}


class ConverterForm(CaseForm):
    """Keeps `emissions_unknown` out of sight, since one question asks for the whole site's emissions."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["emissions_unknown"].widget = forms.HiddenInput()


class InverterForm(ConverterForm):
    """Asks whether there is a filter, and for its size only after a Yes."""

    has_filter = AnswerField(label=FILTER_QUESTION, help_text=FILTER_HELP)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        del self.fields["filter_unknown"]
        self.fields["filter_kvar"].widget.attrs["placeholder"] = ""  # a grey 0 would look like an answer
        for name in ("has_filter", "filter_kvar"):
            self.fields[name] = self.fields.pop(name)  # the question and its figure come last, together
        if self.is_bound and not self["has_filter"].data and self["filter_kvar"].data:
            self._take_the_figure_as_the_answer()

    def _take_the_figure_as_the_answer(self) -> None:
        """A draft from before the question was asked has only the figure."""
        try:
            is_zero = self.fields["filter_kvar"].clean(self["filter_kvar"].data) == 0
        except ValidationError:
            is_zero = False
        answered: Any = self.data
        self.data = answered.copy()
        self.data[self.add_prefix("has_filter")] = Answer.NO if is_zero else Answer.YES  # type: ignore[index]

    def clean(self) -> dict[str, Any]:
        values = super().clean()
        if values.get("has_filter") != Answer.YES:
            self.errors.pop("filter_kvar", None)  # that input is not on show
        elif "filter_kvar" not in self.errors and not values["filter_kvar"]:
            self.add_error("filter_kvar", ValidationError(FILTER_IS_MISSING, code="required"))
        return values

    def require_answers(self) -> None:
        if "has_filter" not in self.errors and not self["has_filter"].data:
            self.add_error("has_filter", ValidationError(ANSWER_IS_MISSING, code="required"))

    def document(self) -> dict[str, Any]:
        document = super().document()
        answer = document.pop("has_filter", "")
        kvar = document.pop("filter_kvar", None)
        return document | filter_fields(answer, kvar)

    @classmethod
    def typed(cls, document: Mapping[str, Any], prefix: str) -> dict[str, Any]:
        shown = {"has_filter": filter_answer(document), **document, "filter_unknown": None}
        if shown["has_filter"] != Answer.YES:
            shown["filter_kvar"] = None
        return super().typed(shown, prefix)
