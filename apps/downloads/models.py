"""An order with its result. Results hold personal data, so they are kept briefly and are in no backup."""

from datetime import timedelta
from functools import cached_property

from django.db import models
from django.urls import reverse
from django.utils.module_loading import import_string

from apps.accounts.models import User
from apps.downloads.orders import Order, PageOrder
from apps.jobs.models import Job, Queue

KEPT_FOR = timedelta(hours=1)  # once the job has ended


class Download(Job):
    """One user's order. Asking again replaces the row, and keeps its address."""

    task_name = "downloads.prepare"

    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    key = models.CharField(max_length=32)  # the same for equal orders in one language
    kind = models.CharField(max_length=200)  # the path of the order's class
    arguments = models.JSONField()  # the order's fields
    title = models.TextField(blank=True)
    back_url = models.TextField(blank=True)  # of the page that offers it
    file_name = models.TextField(blank=True)
    size = models.PositiveBigIntegerField(default=0)  # in bytes
    was_fetched = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "key"], name="one_download_an_order")]

    def __str__(self) -> str:
        return f"Download {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("download", args=[self.key])

    @cached_property
    def order(self) -> Order | None:
        """What was asked for, or None if another release has stored an order that this one does not have."""
        try:
            order: Order = import_string(self.kind)(**self.arguments)
        except (ImportError, TypeError):
            return None
        return order

    @property
    def is_for_a_page(self) -> bool:
        return isinstance(self.order, PageOrder)

    def first_queue(self) -> Queue:
        return Queue.LONG if self.order and self.order.is_large() else Queue.QUICK

    def requester_id(self) -> int | None:
        return self.user_id


class Chunk(models.Model):
    """A piece of a result. A customer's archive can be larger than a column holds, or than memory should."""

    download = models.ForeignKey(Download, models.CASCADE, related_name="chunks")
    content = models.BinaryField()

    def __str__(self) -> str:
        return f"Chunk {self.pk}"
