"""The table of studies. A study is one question that the product answers."""

from django.utils.translation import gettext_lazy as _

# Each kind of case, with the app whose module `entry` holds its `ENTRY`. Pages and letters keep this order.
STUDIES = {
    "ripple": "apps.studies.ripple",
    "capacity": "apps.studies.capacity",
    "interference": "apps.studies.interference",
}

# The form offers every combination of studies. These have a label of their own, and a name that drafts hold.
NAMED_COMBINATIONS: dict[tuple[str, ...], tuple[str, object]] = {
    ("ripple", "interference"): ("both", _("Both: a connection whose new line passes such a cable")),
}
