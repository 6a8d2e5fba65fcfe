"""How page 1 of a letter speaks of induced voltages."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.studies.base import LetterWords

_TERMS = {
    r"\b[Ff]ault": _("A fault is a short circuit to earth in the power line or railway."),
    r"EMF": _("The EMF is the voltage that is induced along a line."),
    r"reduction factor": _(
        "A reduction factor is the share of the voltage that remains behind an earthed screen."
    ),
    r"to soil": _("The voltage to soil is what a person on the ground gets when they touch the pipe."),
    r"(?i)earthing point": _("An earthing point is an electrode that drains voltage into the ground."),
    r"(?i)insulating joint": _("An insulating joint divides the pipe electrically."),
    r"spark gap": _("A spark gap bridges a joint once the voltage across it is too high."),
    r"DC decoupler": _(
        "A DC decoupler lets alternating current pass to earth, but blocks the direct current that "
        "protects the pipe against corrosion."
    ),
}
_MEANINGS = {
    "fault_emf_persons": _("In a fault, the induced voltage would be higher than is allowed for people."),
    "fault_emf_equipment": _(
        "In a fault, the induced voltage would be higher than is allowed for equipment."
    ),
    "normal_emf": _("The induced voltage would be higher than is allowed."),
    "pipe_fault_voltage": _("In a fault, it could be dangerous to touch the pipeline."),
    "pipe_normal_voltage": _("Even without a fault, it could be dangerous to touch the pipeline."),
}

LETTER_WORDS = LetterWords(
    subject=_("Review of induced voltages"),
    in_a_subject=pgettext_lazy("after 'review of'", "induced voltages"),
    topic=pgettext_lazy("after 'As regards'", "induced voltages"),
    meanings=_MEANINGS,
    terms=_TERMS,
    prescribed_remedies=("earthing_points", "insulating_joints"),
    works=("pipe_fault_voltage",),
)
