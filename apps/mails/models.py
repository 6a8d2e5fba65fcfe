from django.db import models

from apps.jobs.models import Job, Queue


class Mail(Job):
    """A notice. Its body is dropped once it is sent, since it may hold a link that signs someone in."""

    task_name = "mails.send"
    usual_queue = Queue.OUTGOING

    recipient = models.EmailField()
    subject = models.TextField()
    body = models.TextField()

    def __str__(self) -> str:
        return f"Mail {self.pk}"
