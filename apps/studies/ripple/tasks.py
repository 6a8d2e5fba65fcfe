"""The worker's task that surveys a network."""

from celery import shared_task

from apps.jobs.services import run
from apps.networks.models import Survey
from apps.studies.ripple.levels.survey import calculate_survey


@shared_task(name=Survey.task_name)
def survey(*, job_id: int) -> None:
    """Calculate and store the levels in an area's network."""
    run(Survey, job_id, calculate_survey)
