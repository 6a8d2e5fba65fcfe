"""How page 1 of a letter speaks of ripple control."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.studies.base import LetterWords

_TERMS = {
    r"mpedance|Ω|[εα]": _("Impedance, in ohms (Ω), is how strongly an installation resists the signal."),
    r"[εα](?!\*)": _(
        "The factor %(term)s is that impedance in relation to the contracted power: the lower it is, the "
        "more signal the installation draws."
    ),
    r"[εα]\*": _(
        "The factor %(term)s is the impedance of transformer and capacitors alone, in relation to the "
        "transformer."
    ),
    r"operating state": _("An operating state is one combination of equipment that is switched on or off."),
    r"% of Un": _("Un is the grid's nominal voltage, and a signal's strength is given in per cent of it."),
    r"[Dd]etun|reactors": _(
        "Detuning puts a coil (a reactor) before a capacitor, sized in per cent of that capacitor."
    ),
    r"[Bb]locking circuit": _("A blocking circuit is a filter that keeps the signal out of an installation."),
    r"kvar|compensation": _("Compensation, in kvar, is the reactive power that capacitors supply."),
    r"disturbance|emission": _(
        "A disturbance is a voltage from the installation that a receiver could take for the signal."
    ),
    r"harmonic": _("Harmonics are multiples of the mains frequency, and a resonance amplifies them."),
}

_DRAWS_SIGNAL = _("The installation draws too much of the signal.")
_WEAKENS_SIGNAL = _("The signal would become too weak for the receivers nearby.")
_LOWERS_SIGNAL = _("The installation would lower the signal by more than is allowed.")
_RAISES_SIGNAL = _("The installation would raise the signal by more than is allowed.")
_DISTURBS = _("The installation could disturb the receivers.")
# Each says no more than its rule has found.
_MEANINGS = {
    "impedance_factor": _DRAWS_SIGNAL,
    "simplified_impedance_factor": _DRAWS_SIGNAL,
    "plain_capacitors": _("The capacitors need reactors."),
    "detuning": _("The capacitors' reactors do not meet the rules."),
    "transmitter_load": _("The signal's transmitter has no reserve for this installation."),
    "level_drop": _LOWERS_SIGNAL,
    "lv_level_drop": _LOWERS_SIGNAL,
    "lowest_level": _WEAKENS_SIGNAL,
    "network_lowest_level": _WEAKENS_SIGNAL,
    "highest_level": _("The signal would become too strong."),
    "network_highest_level": _("The signal would become too strong."),
    "lv_level_rise": _RAISES_SIGNAL,
    "disturbance_at_ripple": _DISTURBS,
    "disturbance_at_sidebands": _DISTURBS,
}

LETTER_WORDS = LetterWords(
    subject=_("Grid connection: review of the effect on ripple control"),
    in_a_subject=pgettext_lazy("after 'review of'", "ripple control"),
    topic=pgettext_lazy("after 'As regards'", "ripple control"),
    meanings=_MEANINGS,
    terms=_TERMS,
    lists_remedies=True,
)
