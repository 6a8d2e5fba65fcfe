"""The worker's task that reads a recording."""

from celery import shared_task

from apps.grid.models import Recording
from apps.grid.services import evaluate_recording
from apps.jobs.services import run


@shared_task(name=Recording.task_name)
def read_recording(*, job_id: int) -> None:
    """Read an uploaded recording, and store the level that it shows."""
    run(Recording, job_id, evaluate_recording)
