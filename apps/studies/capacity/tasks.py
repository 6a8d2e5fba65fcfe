"""The worker's task that calculates the hosting capacity."""

from celery import shared_task

from apps.jobs.services import run
from apps.studies.capacity.hosting.calculation import calculate
from apps.studies.capacity.models import HostingMap


@shared_task(name=HostingMap.task_name)
def hosting_map(*, job_id: int) -> None:
    """Calculate and store the map of an area, or the values at one of its connection points."""
    run(HostingMap, job_id, calculate)
