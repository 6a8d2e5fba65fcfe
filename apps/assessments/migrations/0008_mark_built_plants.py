"""Note on each stored reservation whether and where its plant was built, and what its approval prescribes."""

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


def number_sites(apps: Any, _schema_editor: Any) -> None:
    reservations = apps.get_model("grid", "Reservation").objects
    approvals = apps.get_model("assessments", "Decision").objects.exclude(reservation=None).order_by("pk")
    of_revision = ("assessment__revision__installation", "assessment__revision__parties")
    numbers: dict[int, dict[object, int]] = {}  # by application and site
    for application_id, reservation_id, site_id, parties in approvals.values_list(
        "application", "reservation", *of_revision
    ).iterator():
        site = site_id, *(parties["site"][name].casefold() for name in ("street", "postcode", "city"))
        of_application = numbers.setdefault(application_id, {})
        if number := of_application.setdefault(site, len(of_application)):
            reservations.filter(pk=reservation_id).update(site_number=number)


class Migration(migrations.Migration):
    dependencies = [
        ("assessments", "0007_reserved_contracts"),
        ("grid", "0008_built_plants"),
        ("letters", "0006_freeze_stored_cases"),  # which finds each application's built plant
    ]

    operations = [
        migrations.RunPython(mark, migrations.RunPython.noop),
        migrations.RunPython(number_sites, migrations.RunPython.noop),
    ]
