"""How page 1 of a letter speaks of the grid's capacity."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.studies.base import LetterWords

_TERMS = {
    r"[Ee]xport limit": _("An export limit is the most power that the installation may feed into the grid."),
    r"[Ii]mport limit": _(
        "An import limit is the most power that the listed equipment may draw from the grid."
    ),
    r"cos φ": _(
        "Under-excited, with a power factor cos φ below 1, a generator draws reactive power, which lowers "
        "the voltage."
    ),
    r"% of Un": _("Un is the grid's nominal voltage."),
}

# Each says no more than its rule has found.
_MEANINGS = {
    "load_flow": _("The grid cannot carry this power."),
    "voltage_rise": _("The installation would raise the grid's voltage too far."),
    "rapid_change": _("The voltage would jump too far when equipment is switched."),
    "generation_trip": _("The voltage would jump too far if the generation stopped at once."),
    "unbalance": _("The installation would load the three phases too unevenly."),
}

_BROKEN_LIMITS = {
    "voltage_rise": _(
        "With the installation, generation would raise the grid's voltage by more than the limit of "
        "%(limit)s."
    ),
    "highest_voltage": _("The grid's voltage would rise above the limit of %(limit)s of its nominal value."),
    "lowest_voltage": _("The grid's voltage would fall below the limit of %(limit)s of its nominal value."),
    "line_loading": _("A line of the grid would be loaded above the limit of %(limit)s of its rating."),
    "transformer_loading": _(
        "A transformer of the grid would be loaded above the limit of %(limit)s of its rating."
    ),
}

LETTER_WORDS = LetterWords(
    subject=_("Grid connection: review of the grid's capacity"),
    in_a_subject=pgettext_lazy("after 'review of'", "the grid's capacity"),
    topic=pgettext_lazy("after 'As regards'", "the grid's capacity"),
    meanings=_MEANINGS,
    terms=_TERMS,
    broken_limits=_BROKEN_LIMITS,
    prescribed_remedies=("export_limit", "import_limit", "cos_phi", "lower_start_ratio", "smaller_steps"),
    lists_remedies=True,
    not_assessed=_(
        "We have assessed nothing else, such as flicker, harmonics, fault currents or protection."
    ),
)
