"""The forms in which an engineer says which feeds a plant loads."""

from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from apps.core.forms import Form
from apps.grid.models import Reservation
from apps.studies.capacity import fingerprints
from apps.studies.capacity.operator.settings_forms import SeenForm
from apps.studies.capacity.plants import Answers, Target, is_in_question, targets_in
from apps.studies.capacity.settling import Answer, Question

_NETWORK = "network"
_NOT_YET, _THESE, _ALL = "", "these", "all"
_CHOSEN = {True: "yes", False: "no", None: ""}


def _key_of(target: Target) -> str:
    return str(target.pk) if target else _NETWORK


def label_of(target: Target) -> str:
    """What an engineer calls this target."""
    return str(target) if target else str(_("The area's network"))


def prefix_of(question: Question) -> str:
    """What the names of a question's fields begin with."""
    return f"point{question.source.pk}"


class QuestionForm(Form):
    """The answer for the unsettled plants at one point. It is left open unless the engineer chooses."""

    loaded = forms.MultipleChoiceField(
        label=_("They also load"),
        help_text=_("Tick each that shares a line or a transformer with this point. They load no other."),
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )
    scope = forms.ChoiceField(
        label=_("For which plants this holds"),
        choices=[
            (_NOT_YET, _("None yet: leave it unsettled")),
            (_THESE, _("These plants")),
            (_ALL, _("These, and all later plants at this point")),
        ],
        widget=forms.RadioSelect,
        required=False,
    )

    def __init__(self, data: QueryDict | None, question: Question) -> None:
        super().__init__(data, prefix=prefix_of(question))
        self.question = question
        loaded: Any = self.fields["loaded"]
        loaded.choices = [(_key_of(target), label_of(target)) for target in question.targets]

    def clean(self) -> dict[str, Any]:
        """Refuse ticks that settle nothing, and an answer to a question that has changed."""
        values = super().clean()
        if not values.get("scope"):
            if values.get("loaded"):
                self.add_error("scope", _("Choose for which plants the ticks hold, or remove them."))
        elif self.data.get(self.add_prefix("seen")) != self.question.fingerprint:
            self.add_error(
                None, _("The plants or feeds here have changed meanwhile. Check them and save again.")
            )
        return values

    def answers(self) -> list[Answer]:
        """What the engineer has said, which is nothing if they have left it open."""
        scope = self.cleaned_data["scope"]
        if scope == _NOT_YET:
            return []
        loaded = [each for each in self.question.targets if _key_of(each) in self.cleaned_data["loaded"]]
        return self.question.answered(loaded, for_later_plants=scope == _ALL)


class PlantForm(SeenForm):
    """For one plant, whether it loads each target. This is where an earlier answer is corrected."""

    def __init__(self, data: QueryDict | None, plant: Reservation) -> None:
        self.plant = plant
        area = plant.point.area
        self._targets = [target for target in targets_in(area) if is_in_question(plant.point, target)]
        answers = Answers(area, self._targets)
        given = {target: answers.answer_for(plant, target) for target in self._targets}
        shown = [[answers.routes(plant.point, target), each and each.pk] for target, each in given.items()]
        super().__init__(data, fingerprint=fingerprints.of(shown))
        for target, answer in given.items():
            # An answer for all plants at the point would take the place of one that is taken back.
            may_be_open = answers.standing_answer(plant.point, target) is None
            choices = [("yes", _("Loads it")), ("no", _("Does not load it"))]
            self.fields[_key_of(target)] = forms.ChoiceField(
                label=label_of(target),
                choices=[("", _("Unsettled")), *choices] if may_be_open else choices,
                initial=_CHOSEN[answer.loads if answer else None],
                required=not may_be_open,
            )
        self.rows = [(self[_key_of(target)], answer) for target, answer in given.items()]

    def answers(self) -> list[Answer]:
        """The answers that the engineer has changed."""
        meaning = {text: loads for loads, text in _CHOSEN.items()}
        return [
            Answer(self.plant.point, self.plant, target, meaning[self.cleaned_data[_key_of(target)]])
            for target in self._targets
            if _key_of(target) in self.changed_data
        ]
