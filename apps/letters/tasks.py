"""The Celery tasks that render and mail letters."""

from celery import shared_task

from apps.jobs.services import run
from apps.letters.models import Letter, Mailing
from apps.letters.services import issue_letter, note_mailing, render_letter, send_mailing


@shared_task(name=Letter.task_name)
def render(*, job_id: int) -> None:
    """Render a letter, and then issue it."""
    run(Letter, job_id, render_letter, then=issue_letter)


@shared_task(name=Mailing.task_name)
def mail(*, job_id: int) -> None:
    """Mail a letter to one recipient, and note that in the timeline."""
    run(Mailing, job_id, send_mailing, then=note_mailing)
