"""The job that previews a list of customers, or stores all of it at once."""

from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Any

from django.db import connection
from django.db.models import Max
from django.template.loader import render_to_string
from django.utils import timezone

from apps.applications.models import OPEN, Application
from apps.customer_records.importing import ImportPlan, PlannedRecord, known_records, plan_of
from apps.customer_records.models import UntoldChange, Upload
from apps.customer_records.telling import tell_of_changes
from apps.customers.models import Customer
from apps.customers.services import hold_records
from apps.imports.importer import Importer
from apps.imports.statements import Insertion, Update
from apps.installations.models import Installation

_SHOWN_ROWS = 100
_KEPT_FOR = timedelta(days=1)


class CustomerImporter(Importer[ImportPlan]):
    """Adds and corrects customers and sites in one transaction, and then tells their applications."""

    def work(self) -> dict[str, Any]:
        result = super().work()
        tell_of_changes(self.run.pk, self.run.upload.user)
        return result

    def plan(self) -> ImportPlan:
        return plan_of(self.run.upload)

    def preview(self, plan: ImportPlan) -> str:
        changes_first = sorted(plan.lines, key=lambda line: line.changes_nothing)
        context = {"plan": plan, "faulty": plan.faulty[:_SHOWN_ROWS], "shown": changes_first[:_SHOWN_ROWS]}
        return render_to_string("customer_records/preview.html", context)

    def stored_state(self) -> object:
        # The keys are listed, since a new key is no correction and leaves `changed_at` as it is.
        return [
            (rows.aggregate(Max("changed_at")), list(rows.order_by("pk").values_list("pk", "operator_key")))
            for rows in known_records()
        ]

    def lock(self, plan: ImportPlan) -> None:
        hold_records(self.run.upload.user)
        if connection.features.has_select_for_update:
            for model, records in ((Customer, plan.customers), (Installation, plan.sites)):
                changed = model.objects.filter(pk__in=[row.pk for row in _rows(records, "changed")])
                list(changed.select_for_update(no_key=True).order_by("pk").values_list("pk"))

    def prepare(self, plan: ImportPlan) -> Callable[[], None]:
        now = timezone.now()
        untold = []
        for record in _open_cases_first(plan):
            if record.effect == "new" or record.corrected:
                record.row.changed_at = now
            if record.corrected:
                untold.append(self._untold(record))
        statements: list[Insertion | Update] = [
            Insertion(Customer, _rows(plan.customers, "new")),
            _update_of(Customer, plan.customers),
            Insertion(Installation, _rows(plan.sites, "new"), late="customer"),
            _update_of(Installation, plan.sites),
            Insertion(UntoldChange, untold),
        ]

        def write() -> None:
            for statement in statements:
                statement.run()

        return write

    def _untold(self, record: PlannedRecord) -> UntoldChange:
        return UntoldChange(
            run_id=self.run.pk,
            is_site=isinstance(record.row, Installation),
            record_id=record.row.pk,
            fields=" ".join(record.corrected),
        )


def _open_cases_first(plan: ImportPlan) -> list[PlannedRecord]:
    """The plan's records, beginning with those that an open application names, since its decision waits."""
    named = Application.objects.filter(status__in=OPEN)
    urgent: set[tuple[type, int]] = {
        (Installation, pk) for pk in named.values_list("installation", flat=True)
    }
    urgent |= {(Customer, pk) for pk in named.values_list("installation__customer", flat=True)}
    return sorted(
        [*plan.customers, *plan.sites], key=lambda each: (type(each.row), each.row.pk) not in urgent
    )


def _rows(records: list[PlannedRecord], effect: str) -> list[Any]:
    return [each.row for each in records if each.effect == effect]


def _update_of(model: Any, records: list[PlannedRecord]) -> Update:
    """The update of the changed records. It leaves out a column that none changes, whose index takes time."""
    changed = [each for each in records if each.effect == "changed"]
    names = {"changed_at", *(name for each in changed for name in each.corrected)}
    if any(each.row.operator_key != each.stored_key for each in changed):
        names.add("operator_key")
    return Update(model, [each.row for each in changed], sorted(names))


def delete_old_uploads(*, now: datetime) -> None:
    """Delete the lists of more than a day. One with untold changes stays, and holds no personal data."""
    old = Upload.objects.filter(uploaded_at__lt=now - _KEPT_FOR).defer("content")
    old.exclude(pk__in=UntoldChange.objects.values("run__upload")).delete()
