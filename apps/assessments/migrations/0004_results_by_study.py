"""A calculation keeps its cases and its reports by the kind of study, in place of two pairs of columns."""

from django.db import migrations

from apps.core.migrating import gather_columns

_CASES = {"ripple": "case", "interference": "interference_case"}
_REPORTS = {"ripple": "report", "interference": "interference_report"}


class Migration(migrations.Migration):
    dependencies = [("assessments", "0003_frozen_details"), ("letters", "0006_freeze_stored_cases")]
    operations = [
        operation
        for model in ("assessment", "changedplant", "precheck", "trial")
        for into, columns in (("cases", _CASES), ("reports", _REPORTS))
        for operation in gather_columns("assessments", model, into, columns)
    ]
