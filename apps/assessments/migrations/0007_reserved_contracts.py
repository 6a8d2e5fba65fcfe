"""Gives the reservation of each earlier approval its contracted power, which no remedy could change."""

from typing import Any

from django.db import migrations


def fill(apps: Any, _schema_editor: Any) -> None:
    approvals = apps.get_model("assessments", "Decision").objects.exclude(reservation=None)
    reservations = apps.get_model("grid", "Reservation").objects
    for reservation_id, parts in approvals.values_list(
        "reservation", "assessment__revision__parts"
    ).iterator():
        reservations.filter(pk=reservation_id).update(contracted_kva=parts["description"]["contracted_kva"])


class Migration(migrations.Migration):
    dependencies = [
        ("assessments", "0006_mark_unknown_emissions"),
        ("grid", "0007_contracted_power"),
    ]

    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
