"""The findings of the capacity study."""

from engine.wording import mark as _

# We have read no standard for any limit, so this stands where other studies cite a clause.
CLAUSE = _("operator's planning limit")

# Each finding's title, in the order in which a report lists those of one status.
TITLES = {
    "load_flow": _("Load flow"),
    "voltage_rise": _("Voltage rise through generation"),
    "highest_voltage": _("Highest voltage"),
    "lowest_voltage": _("Lowest voltage"),
    "line_loading": _("Loading of the lines"),
    "transformer_loading": _("Loading of the transformers"),
    "rapid_change": _("Rapid voltage change"),
    "generation_trip": _("Voltage change when the generation trips"),
    "unbalance": _("Unbalance between the phases"),
    "voltage_drop": _("Voltage drop at the connection point"),
    "short_circuit_power": _("Short-circuit power"),
    "hosting_feed_in": _("Hosting capacity for feed-in"),
    "hosting_demand": _("Hosting capacity for demand"),
    "export_limit": _("Export limit"),
    "import_limit": _("Import limit"),
    "cos_phi": _("Power factor of the generation"),
}
