from celery import shared_task

from apps.grid.models import Recording
from apps.grid.services import evaluate_recording
from apps.jobs.services import run


@shared_task(name=Recording.task_name)
def read_recording(*, job_id: int) -> None:
    run(Recording, job_id, evaluate_recording)
