"""Note on each stored reservation whether its plant was built, and which settings its approval prescribes."""

from typing import Any

from django.db import migrations

_SETTINGS = ("export_limit", "import_limit", "cos_phi")


def mark(apps: Any, _schema_editor: Any) -> None:
    reservations = apps.get_model("grid", "Reservation").objects
    decisions = apps.get_model("assessments", "Decision").objects
    applications = apps.get_model("applications", "Application").objects
    reservations.filter(pk__in=applications.values("built_reservation")).update(is_built=True)
    measured = decisions.filter(measurements__isnull=False)
    reservations.filter(pk__in=measured.values("reservation")).update(is_built=True)
    closings = apps.get_model("applications", "Event").objects.filter(kind="closed")
    for application_id, at in closings.values_list("application", "at"):
        approval = decisions.filter(application=application_id, decided_at__lte=at).order_by("pk").last()
        if approval:
            reservations.filter(pk=approval.reservation_id).update(is_built=True)
    with_the_study = decisions.filter(reservation__isnull=False, assessment__reports__has_key="capacity")
    for approval in with_the_study.iterator(20):  # their reports are large
        report = (approval.changed_plant or approval.assessment).reports.get("capacity", {})
        prescribed = [each["id"] for each in report.get("findings", ()) if each["id"] in _SETTINGS]
        reservations.filter(pk=approval.reservation_id).update(prescribed_settings=prescribed)


class Migration(migrations.Migration):
    dependencies = [
        ("assessments", "0007_reserved_contracts"),
        ("grid", "0008_built_plants"),
        ("letters", "0006_freeze_stored_cases"),  # which finds each application's built plant
    ]

    operations = [migrations.RunPython(mark, migrations.RunPython.noop)]
