from celery import shared_task

from apps.assessments.models import Assessment, ChangedPlant, Precheck, Trial
from apps.assessments.services import calculate, record_assessment
from apps.jobs.services import run


@shared_task(name=Assessment.task_name)
def assess(*, job_id: int) -> None:
    run(Assessment, job_id, calculate, then=record_assessment)


@shared_task(name=ChangedPlant.task_name)
def assess_changed_plant(*, job_id: int) -> None:
    run(ChangedPlant, job_id, calculate)


@shared_task(name=Trial.task_name)
def try_variant(*, job_id: int) -> None:
    run(Trial, job_id, calculate)


@shared_task(name=Precheck.task_name)
def precheck(*, job_id: int) -> None:
    run(Precheck, job_id, calculate)
