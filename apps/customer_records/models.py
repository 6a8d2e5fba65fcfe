"""The uploaded file that waits for its import, and the job that previews or imports it."""

from django.db import models

from apps.imports.models import ImportRun, ListUpload


class Upload(ListUpload):
    """A list of customers."""

    code_page = models.CharField(max_length=10, blank=True)


class CustomerImport(ImportRun):
    """A run for a list of customers."""

    task_name = "customers.import"

    upload = models.ForeignKey(Upload, models.CASCADE, related_name="runs")


class UntoldChange(models.Model):
    """An imported change that the customer's timeline and applications have not been told of yet."""

    run = models.ForeignKey(CustomerImport, models.CASCADE, related_name="untold")
    is_site = models.BooleanField()
    record_id = models.BigIntegerField()  # of the site or the customer
    fields = models.CharField(max_length=200)  # the names of those that changed, with spaces between

    def __str__(self) -> str:
        return f"Untold change {self.pk}"
