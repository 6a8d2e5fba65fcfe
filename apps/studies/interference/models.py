"""An uploaded route file, and its readings."""

import secrets
from datetime import timedelta

from django.db import models

from apps.accounts.models import User
from apps.jobs.models import Job, Queue

_MOST_QUICK_BYTES = 500_000


def new_key() -> str:
    """Return a name for a file, by which a form refers to it."""
    return secrets.token_hex(16)


class RouteUpload(models.Model):
    """A route file, which is kept while its owner may still answer questions about it."""

    KEPT_FOR = timedelta(days=7)

    key = models.CharField(max_length=32, unique=True, default=new_key)
    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    file_name = models.CharField(max_length=255)
    size = models.PositiveIntegerField()
    uploaded_at = models.DateTimeField()
    content = models.BinaryField()  # last, since SQLite walks through it to reach a later column

    def __str__(self) -> str:
        return self.file_name


class RouteReading(Job):
    """What a route file gives with one set of answers: a route, a further question, or faults."""

    task_name = "interference.read_route"

    upload = models.ForeignKey(RouteUpload, models.CASCADE, related_name="readings")
    options = models.JSONField(default=dict)  # the values of `RouteOptionsForm`
    faults_of_options = models.JSONField(default=list)
    result = models.JSONField(null=True)  # what the form shows, in the job's language

    def __str__(self) -> str:
        return f"Route reading {self.pk}"

    def first_queue(self) -> Queue:
        """The quick queue for a small file, and otherwise the long one."""
        return Queue.QUICK if self.upload.size <= _MOST_QUICK_BYTES else Queue.LONG

    def requester_id(self) -> int | None:
        return self.upload.user_id
