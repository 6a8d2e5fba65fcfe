from celery import shared_task

from apps.jobs.services import run
from apps.networks.models import NetworkVersion, Survey
from apps.networks.services import calculate_survey, read_version


@shared_task(name=NetworkVersion.task_name)
def read(*, job_id: int) -> None:
    run(NetworkVersion, job_id, read_version)


@shared_task(name=Survey.task_name)
def survey(*, job_id: int) -> None:
    run(Survey, job_id, calculate_survey)
