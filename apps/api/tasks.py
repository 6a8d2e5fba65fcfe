from celery import shared_task

from apps.api.models import LoneCalculation
from apps.assessments import services
from apps.jobs.services import run


@shared_task(name=LoneCalculation.task_name)
def calculate(*, job_id: int) -> None:
    run(LoneCalculation, job_id, services.calculate)
