from celery import shared_task

from apps.jobs.services import run
from apps.mails.models import Mail
from apps.mails.services import send_mail


@shared_task(name=Mail.task_name)
def send(*, job_id: int) -> None:
    """Run the job that sends one mail."""
    run(Mail, job_id, send_mail)
