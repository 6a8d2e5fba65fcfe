"""The schema's examples. A test sends each of them."""

from typing import Any

from apps.core.language import speaking
from apps.installations.plants import PLANTS
from apps.studies.lookup import all_studies
from apps.studies.parts import PLANT

_ADDRESS = {"street": "1 Demo Street", "postcode": "1000", "city": "Demo Town"}
_CUSTOMER = {"name": "Demo Timber Ltd", **_ADDRESS}
_SITE = {"name": "Demo sawmill", **_ADDRESS}
_APPLICATION = {
    "customer": {"external_id": "K-17", **_CUSTOMER},
    "installation": {"external_id": "A-17", **_SITE},
    "connection_point_id": 1,
    "description": PLANTS["workshop"].description,
    "language": "de",
}

with speaking("en"):
    _BY_TITLE = {str(study.title): study for study in all_studies()}
_WITHOUT_A_PLANT = {
    f"{title} at a known site": {
        "installation_id": 1,
        study.part.name: study.part.taken_from(study.example_case),
    }
    for title, study in _BY_TITLE.items()
    if study.part is not PLANT
}

# By operation: the name of each example, and its body.
EXAMPLES: dict[str, dict[str, Any]] = {
    "customers_create": {"A customer": {"external_id": "K-18", **_CUSTOMER, "email": "office@demo.example"}},
    "customers_upsert": {"A customer": _CUSTOMER},
    "customers_partial_update": {"A move": {"street": "2 Demo Street"}},
    "installations_create": {"A site": {"customer_id": 1, **_SITE}},
    "installations_upsert": {"A site": {"customer_id": 1, **_SITE}},
    "applications_create": {
        "Customer, site and application in one call": {"external_id": "V-17", **_APPLICATION},
        **_WITHOUT_A_PLANT,
    },
    "applications_upsert": {"A workshop": _APPLICATION},
    "applications_submit": {
        "Another plant": {"description": PLANTS["hydro"].description, "text": "Changed."}
    },
    "applications_message": {"A message": {"text": "The plant goes into service in May."}},
    "applications_note": {"A note": {"text": "Ask the control room about the feeder."}},
    "applications_assign": {"To nobody, with a new due date": {"assignee_id": None, "due_on": "2030-06-28"}},
    "applications_decide": {
        "With a condition": {
            "assessment_id": 1,
            "outcome": "approved_with_conditions",
            "conditions": ["Tell us the day of commissioning two weeks ahead."],
            "reason": "The measured level has a wide reserve.",
        }
    },
    "calculations_create": {title: study.example_case for title, study in _BY_TITLE.items()},
}
