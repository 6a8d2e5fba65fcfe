"""A calculation keeps its cases and its reports by the kind of study, in place of two pairs of columns."""

from django.db import migrations

from apps.core.migrating import gather_columns

_CASES = {"ripple": "case", "interference": "interference_case"}
_REPORTS = {"ripple": "report", "interference": "interference_report"}


class Migration(migrations.Migration):
    dependencies = [("api", "0002_restores_and_puts")]
    operations = [
        *gather_columns("api", "lonecalculation", "cases", _CASES),
        *gather_columns("api", "lonecalculation", "reports", _REPORTS),
    ]
