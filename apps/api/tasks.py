"""The worker's task for a case without an application."""

from celery import shared_task

from apps.api.models import LoneCalculation
from apps.assessments import services
from apps.jobs.services import run


@shared_task(name=LoneCalculation.task_name)
def calculate(*, job_id: int) -> None:
    """Assess a case that was sent on its own, and store its report."""
    run(LoneCalculation, job_id, services.calculate)
