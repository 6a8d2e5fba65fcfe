"""The bases of an uploaded list, and of the jobs that preview and import it."""

from typing import Any

from django.db import models

from apps.accounts.models import User
from apps.jobs.models import Job, Queue

_MOST_QUICK_BYTES = 100_000


class ListUpload(models.Model):
    """A list between its preview and its import. Its name and content are dropped then, or after a day."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    file_name = models.CharField(max_length=255)
    content = models.BinaryField()
    uploaded_at = models.DateTimeField()
    runs: Any  # the manager of its `ImportRun`s

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.file_name


class ImportRun(Job):
    """One reading of a list. It ends in a preview or, if that was confirmed and still holds, in the import.

    A subclass adds the foreign key `upload`, whose related name is `runs`.
    """

    upload: Any
    confirmed = models.CharField(max_length=64, blank=True)  # the stamp of the preview that is to be imported
    is_imported = models.BooleanField(default=False)  # set in the transaction that stores the rows
    refusal = models.TextField(blank=True)  # why the file as a whole cannot be read
    preview = models.TextField(blank=True)  # HTML, in the job's language
    stamp = models.CharField(max_length=64, blank=True)  # of that preview, unless a row is faulty

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"Import run {self.pk}"

    def first_queue(self) -> Queue:
        """The quick queue for a small file, and otherwise the long one."""
        return Queue.QUICK if len(self.upload.content) <= _MOST_QUICK_BYTES else Queue.LONG

    def requester_id(self) -> int | None:
        user_id: int = self.upload.user_id
        return user_id
