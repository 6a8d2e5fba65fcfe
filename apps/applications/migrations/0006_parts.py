"""A revision keeps its documents in one object, so that a further study needs no column."""

from django.db import migrations

from apps.core.migrating import gather_columns


class Migration(migrations.Migration):
    dependencies = [("applications", "0005_frozen_details"), ("letters", "0006_freeze_stored_cases")]
    operations = gather_columns(
        "applications", "revision", "parts", {"description": "description", "interference": "interference"}
    )
