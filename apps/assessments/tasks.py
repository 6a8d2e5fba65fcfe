"""The Celery tasks, one for each kind of calculation."""

from celery import shared_task

from apps.assessments.models import Assessment, ChangedPlant, Precheck, Trial
from apps.assessments.services import calculate, record_assessment
from apps.jobs.services import run


@shared_task(name=Assessment.task_name)
def assess(*, job_id: int) -> None:
    """Calculate an assessment, and note its verdict in the application's timeline."""
    run(Assessment, job_id, calculate, then=record_assessment)


@shared_task(name=ChangedPlant.task_name)
def assess_changed_plant(*, job_id: int) -> None:
    """Calculate a plant with the remedies that are chosen as a condition."""
    run(ChangedPlant, job_id, calculate)


@shared_task(name=Trial.task_name)
def try_variant(*, job_id: int) -> None:
    """Calculate an engineer's trial."""
    run(Trial, job_id, calculate)


@shared_task(name=Precheck.task_name)
def precheck(*, job_id: int) -> None:
    """Calculate the pre-check of a draft."""
    run(Precheck, job_id, calculate)
