from celery import shared_task

from apps.jobs.services import run
from apps.webhooks import services
from apps.webhooks.models import Delivery


@shared_task(name=Delivery.task_name)
def deliver(*, job_id: int) -> None:
    """Run the job that sends one message to its target."""
    run(Delivery, job_id, services.deliver)
