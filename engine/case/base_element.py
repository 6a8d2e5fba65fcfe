"""What all equipment has in common."""

from typing import Annotated, ClassVar

from engine.case.appliances import APPLIANCE_LABELS
from engine.case.fields import CaseModel, Span, Text, about
from engine.wording import mark as _

MAINS_HZ = 50.0

Detuning = Annotated[float, Span(1, 30, or_zero=True, percent=True)]
LossRatio = Annotated[
    float, Span(0, 5), about(_("R/X ratio"), _("Resistance over reactance at the signal frequency."))
]
QualityFactor = Annotated[
    float, Span(1, 1e9), about(_("Quality factor"), _("Reactance of the reactor over its resistance."))
]
Reactive = Annotated[float, Span(0, 5_000_000)]


class BaseElement(CaseModel):
    """A piece of equipment. Each subclass narrows the field `type` to its own name."""

    label: ClassVar[str]  # what forms and reports call this type
    letter: ClassVar[str]  # of its designator in diagrams and states: T1, C2

    name: Annotated[Text | None, about(_("Name"), _("As on your drawings."))] = None

    @property
    def shown_label(self) -> str:
        """What people call it, untranslated: the name of its appliance, or else that of its type."""
        return APPLIANCE_LABELS.get(getattr(self, "appliance", ""), self.label)
