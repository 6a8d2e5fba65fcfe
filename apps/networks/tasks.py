"""The worker's task that reads a network file."""

from celery import shared_task

from apps.jobs.services import run
from apps.networks.models import NetworkVersion
from apps.networks.services import read_version


@shared_task(name=NetworkVersion.task_name)
def read(*, job_id: int) -> None:
    """Read an uploaded file, and store the network in it or its faults."""
    run(NetworkVersion, job_id, read_version)
