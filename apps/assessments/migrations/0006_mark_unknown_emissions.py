"""Marks the reservations of plants that were approved with converters and without declared emissions."""

from typing import Any

from django.db import migrations

_EMITTERS = ("inverter", "active_filter", "rectifier_load")


def _has_emitters(equipment: list[dict[str, Any]]) -> bool:
    return any(each["type"] in _EMITTERS or _has_emitters(each.get("equipment", [])) for each in equipment)


def mark(apps: Any, _schema_editor: Any) -> None:
    approvals = apps.get_model("assessments", "Decision").objects.exclude(reservation=None)
    reservations = apps.get_model("grid", "Reservation").objects
    for reservation_id, parts in approvals.values_list(
        "reservation", "assessment__revision__parts"
    ).iterator():
        plant = parts["description"]
        if plant.get("emissions") is None and _has_emitters(plant["equipment"]):
            reservations.filter(pk=reservation_id).update(emissions_unknown=True)


class Migration(migrations.Migration):
    dependencies = [
        ("applications", "0009_expiring_index"),
        ("assessments", "0005_held_for_a_point"),
        ("grid", "0005_unknown_emissions"),
    ]

    operations = [migrations.RunPython(mark, migrations.RunPython.noop)]
