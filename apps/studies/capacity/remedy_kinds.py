"""The remedies that change the installation alone. Any other names another bus, and is for engineers."""

from django.utils.translation import gettext_lazy as _

OWN_REMEDIES = {
    "export_limit": _("Export limit"),
    "import_limit": _("Import limit"),
    "smaller_plant": _("Smaller installation"),
    "cos_phi": _("Lower power factor"),
    "lower_start_ratio": _("Gentler start"),
    "smaller_steps": _("Smaller steps"),
    "three_phases": _("Three phases"),
    "several_measures": _("Several measures together"),
}
