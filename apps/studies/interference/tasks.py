"""The worker's task that reads a route file."""

from celery import shared_task

from apps.jobs.services import run
from apps.studies.interference.models import RouteReading
from apps.studies.interference.route_reading import read_upload


@shared_task(name=RouteReading.task_name)
def read_route(*, job_id: int) -> None:
    """Read an uploaded route file, and store what the form is to show of it."""
    run(RouteReading, job_id, read_upload)
