"""The work of an import's job.

The file is read and compared with the stored rows before any lock is taken. The transaction then only checks
that those rows are still the same, and runs statements that are ready. So it is short, which matters on
SQLite, where it keeps every other writer waiting.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any, Generic, Protocol, TypeVar

from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from apps.imports.models import ImportRun
from apps.jobs.models import Job
from apps.jobs.services import JobError
from engine.progress import begin

_MOST_TRIES = 5


class Plan(Protocol):
    """All that an import would do."""

    @property
    def faulty(self) -> Sequence[object]:
        """The lines with a fault. While there is one, nothing is imported."""

    @property
    def stamp(self) -> str:
        """A digest that tells whether the import still does what its preview showed."""


AnyPlan = TypeVar("AnyPlan", bound=Plan)


class Importer(ABC, Generic[AnyPlan]):
    """Does one run. A subclass gives what is particular to its kind of list."""

    def __init__(self, run: ImportRun) -> None:
        self.run = run

    @abstractmethod
    def plan(self) -> AnyPlan:
        """What importing the file would do now. Raises `ValidationError` if the whole file is refused."""

    @abstractmethod
    def preview(self, plan: AnyPlan) -> str:
        """The HTML that shows the plan. Its button belongs to the page's form `confirm`."""

    @abstractmethod
    def stored_state(self) -> object:
        """A value that changes with the stored rows on which a plan rests. It must be quick to get."""

    @abstractmethod
    def lock(self, plan: AnyPlan) -> None:
        """Keep others from changing the plan's rows until the transaction ends."""

    @abstractmethod
    def prepare(self, plan: AnyPlan) -> Callable[[], None]:
        """Do all that needs no lock, and return the function that writes the plan."""

    def work(self) -> dict[str, Any]:
        """Preview or import the file, and return the fields that the job stores."""
        if self.run.is_imported:  # by a worker that stopped before the job had ended
            return {}
        for _try in range(_MOST_TRIES):
            state = self.stored_state()
            try:
                plan = self.plan()
            except ValidationError as error:
                self._drop_file()
                return {"refusal": " ".join(error.messages)}
            stamp = "" if plan.faulty else plan.stamp
            if not stamp or stamp != self.run.confirmed:
                return {"preview": self.preview(plan), "stamp": stamp}
            if self._store(plan, state):
                return {}
        raise JobError(_("Others kept changing the stored data meanwhile."))

    def _store(self, plan: AnyPlan, state: object) -> bool:
        """Write the plan, unless the stored rows differ from this state. Returns whether it is written."""
        begin(_("Storing the rows"))
        write = self.prepare(plan)
        try:
            with transaction.atomic():
                self.lock(plan)
                if self.stored_state() != state:
                    return False
                self._mark_as_imported()
                write()
                self._drop_file()
        except IntegrityError:  # somebody has just added one of the rows
            return False
        return True

    def _mark_as_imported(self) -> None:
        """Note the import on the job. Raises if another worker has taken it over, so that only one writes."""
        runs = type(self.run)._default_manager
        own = runs.filter(pk=self.run.pk, state=Job.State.RUNNING, claim=self.run.claim, is_imported=False)
        if not own.update(is_imported=True):
            raise JobError

    def _drop_file(self) -> None:
        upload = self.run.upload
        type(upload).objects.filter(pk=upload.pk).update(content=b"", file_name="")
