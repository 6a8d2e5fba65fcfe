"""The Celery task of a batch of approvals."""

from celery import shared_task

from apps.applications.models import Batch
from apps.jobs.services import run
from apps.reviews.batch import work_through


@shared_task(name=Batch.task_name)
def approve_batch(*, job_id: int) -> None:
    """Approve the applications of a batch, one after the other."""
    run(Batch, job_id, work_through)
