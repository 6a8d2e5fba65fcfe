"""The worker's task that previews or imports a list of device types."""

from celery import shared_task

from apps.devices.importer import TypeImporter
from apps.devices.models import TypeImport
from apps.jobs.services import run


@shared_task(name=TypeImport.task_name)
def import_types(*, job_id: int) -> None:
    """Read an uploaded list, and store its preview or its types."""
    run(TypeImport, job_id, lambda job: TypeImporter(job).work())
