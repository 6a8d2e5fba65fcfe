"""The worker's task that prepares a download."""

from celery import shared_task

from apps.downloads.models import Download
from apps.downloads.services import prepare_download
from apps.jobs.services import run


@shared_task(name=Download.task_name)
def prepare(*, job_id: int) -> None:
    """Make what a user has asked for, and store it."""
    run(Download, job_id, prepare_download)
