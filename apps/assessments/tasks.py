from celery import shared_task

from apps.assessments.models import Assessment
from apps.assessments.services import calculate
from apps.jobs.services import run


@shared_task(name=Assessment.task_name)
def assess(*, job_id: int) -> None:
    run(Assessment, job_id, calculate)
