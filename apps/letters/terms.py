"""Plain words for page 1, whose reader is the customer and no engineer."""

import re
from collections.abc import Iterable

from django.utils.translation import gettext_lazy as _

from engine.wording import Phrase

# Each explanation, after what calls for it in the English text of the engine's sentences.
_TERMS = {
    r"mpedance|Ω|ε": _("Impedance, in ohms (Ω), is how strongly an installation resists the signal."),
    r"ε(?!\*)": _(
        "The factor ε is that impedance in relation to the contracted power: the lower it is, the more "
        "signal the installation draws."
    ),
    r"ε\*": _(
        "The factor ε* is the impedance of transformer and capacitors alone, in relation to the transformer."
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
    r"\b[Ff]ault": _("A fault is a short circuit to earth in the power line or railway."),
    r"EMF": _("The EMF is the voltage that is induced along a line."),
    r"reduction factor": _(
        "A reduction factor is the share of the voltage that remains behind an earthed screen."
    ),
    r"\b[A-Z]{1,2}\d+\b": _("Short names with a number stand for the parts that the annex shows."),
}

_DRAWS_SIGNAL = _("The installation draws too much of the signal.")
_WEAKENS_SIGNAL = _("The signal would become too weak for the receivers nearby.")
_RAISES_SIGNAL = _("The signal would become too strong.")
_DISTURBS = _("The installation would disturb the receivers.")
_INDUCES = _("The induced voltage would endanger people or equipment.")
# What it means when a finding fails.
MEANINGS = {
    "impedance_factor": _DRAWS_SIGNAL,
    "simplified_impedance_factor": _DRAWS_SIGNAL,
    "plain_capacitors": _DRAWS_SIGNAL,
    "detuning": _DRAWS_SIGNAL,
    "filter_absorption": _DRAWS_SIGNAL,
    "lighting": _DRAWS_SIGNAL,
    "transmitter_load": _DRAWS_SIGNAL,
    "level_drop": _WEAKENS_SIGNAL,
    "lowest_level": _WEAKENS_SIGNAL,
    "lv_level_drop": _WEAKENS_SIGNAL,
    "network_lowest_level": _WEAKENS_SIGNAL,
    "highest_level": _RAISES_SIGNAL,
    "lv_level_rise": _RAISES_SIGNAL,
    "network_highest_level": _RAISES_SIGNAL,
    "disturbance_at_ripple": _DISTURBS,
    "disturbance_at_sidebands": _DISTURBS,
    "fault_emf_persons": _INDUCES,
    "fault_emf_equipment": _INDUCES,
    "normal_emf": _INDUCES,
}


def explanations_for(printed: Iterable[Phrase]) -> list[str]:
    """One for each term that these sentences use."""
    english = " ".join(each.render("en") for each in printed)
    return [str(explanation) for pattern, explanation in _TERMS.items() if re.search(pattern, english)]
