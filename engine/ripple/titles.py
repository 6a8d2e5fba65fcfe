"""The findings that a ripple-control report can hold."""

from engine.wording import mark as _

# The English title of each finding, by its id. Findings of one status are reported in this order.
TITLES = {
    "impedance_factor": _("Impedance factor"),
    "simplified_impedance_factor": _("Simplified impedance factor"),
    "level_drop": _("Drop of the signal"),
    "lowest_level": _("Lowest signal level"),
    "highest_level": _("Highest signal level"),
    "lv_level_drop": _("Drop of the signal in low voltage"),
    "lv_level_rise": _("Rise of the signal in low voltage"),
    "abnormal_level": _("Level in other states and places"),
    "network_lowest_level": _("Lowest level in the network"),
    "network_highest_level": _("Highest level in the network"),
    "network_current": _("Transmitter current"),
    "transmitter_load": _("Load on the transmitter"),
    "plain_capacitors": _("Capacitors without reactors"),
    "detuning": _("Detuning"),
    "filter_absorption": _("Harmonic filters"),
    "generation_at_connection": _("Generation at the connection point"),
    "generation_in_area": _("Generation in the area"),
    "disturbance_at_ripple": _("Disturbance at the ripple frequency"),
    "disturbance_at_sidebands": _("Disturbance at the sidebands"),
    "lighting": _("Lighting"),
    "description": _("Description of the installation"),
    "measured_level": _("Measured level"),
    "plausibility": _("Unusual values"),
    "tolerance": _("Tolerances of the parts"),
    "scope": _("Scope of the rulebook"),
    "required_impedance": _("Required impedance"),
    "one_transformer_out": _("Impedance factor with a transformer out"),
    "least_detuning": _("Least detuning"),
    "greatest_detuning": _("Greatest detuning"),
    "blocking_circuit": _("Blocking circuits"),
    "harmonic_resonance": _("Resonance near harmonics"),
    "rectifier_load": _("Rectifier loads"),
}
