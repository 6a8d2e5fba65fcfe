"""The worker's task that previews or imports a list of customers."""

from celery import shared_task

from apps.customer_records.importer import CustomerImporter
from apps.customer_records.models import CustomerImport
from apps.jobs.services import run


@shared_task(name=CustomerImport.task_name)
def import_customers(*, job_id: int) -> None:
    """Read an uploaded list, and store its preview or its customers."""
    run(CustomerImport, job_id, lambda job: CustomerImporter(job).work())
