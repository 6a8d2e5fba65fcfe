"""The schema's examples. A test sends each of them."""

from typing import Any

from apps.pages.apply.plants import PLANTS

_ADDRESS = {"street": "1 Demo Street", "postcode": "1000", "city": "Demo Town"}
_CUSTOMER, _SITE = {"name": "Demo Timber Ltd", **_ADDRESS}, {"name": "Demo sawmill", **_ADDRESS}
_APPLICATION = {
    "customer": {"external_id": "K-17", **_CUSTOMER},
    "installation": {"external_id": "A-17", **_SITE},
    "connection_point_id": 1,
    "description": PLANTS["workshop"].description,
    "language": "de",
}
_STUDY = {
    "kind": "interference",
    "target": {"type": "telecom"},
    "sources": [
        {
            "type": "overhead_line",
            "frequency_hz": 50,
            "neutral": "low_impedance",
            "sections": [{"start_distance_m": 100, "end_distance_m": 250, "length_km": 1.2}],
            "fault": {"current_ka": 8, "duration_s": 0.2},
        }
    ],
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
        "Induced voltages at a known site": {"installation_id": 1, "interference": _STUDY},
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
    "calculations_create": {
        "Ripple control": {
            "kind": "ripple",
            "rulebook": "tor-d3",
            "grid": {"nominal_kv": 20, "ripple_hz": [183.33]},
            "installation": PLANTS["workshop"].description,
        },
        "Induced voltages": _STUDY,
    },
}
