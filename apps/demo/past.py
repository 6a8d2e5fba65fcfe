"""Running the product's own services and jobs as if it were an earlier day.

This changes the clock and the settings of the whole process, so it is only for the one that fills the demo.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime, tzinfo
from typing import Any
from unittest.mock import patch

from django.test.utils import override_settings

from apps.assessments import tasks as assessments
from apps.assessments.models import Assessment, ChangedPlant
from apps.jobs.models import Job
from apps.letters import tasks as letters
from apps.letters.models import Letter, Mailing
from apps.mails import tasks as mails
from apps.mails.models import Mail
from apps.networks import tasks as networks
from apps.networks.models import NetworkVersion, Survey
from apps.studies.capacity import tasks as capacity
from apps.studies.capacity.models import HostingMap
from apps.studies.ripple import tasks as ripple

# A job may queue those below it, and none above it.
_TASKS: dict[type[Job], Callable[..., None]] = {
    NetworkVersion: networks.read,
    Survey: ripple.survey,
    HostingMap: capacity.hosting_map,
    Assessment: assessments.assess,
    ChangedPlant: assessments.assess_changed_plant,
    Letter: letters.render,
    Mailing: letters.mail,
    Mail: mails.send,
}
_SETTINGS = {
    "EMAIL_BACKEND": "django.core.mail.backends.dummy.EmailBackend",  # invented mail goes nowhere
    "SIGNING_CERTIFICATE": "",  # and an invented letter gets no real seal
    # No other connection sees a job before it is done, so renewing its lease could only wait for our lock.
    "JOB_LEASE_SECONDS": 3600,
}


@contextmanager
def clock_at(moment: datetime) -> Iterator[None]:
    """Run the block with the clock at this moment, and with nothing that reaches the outside."""
    with patch("django.utils.timezone.datetime", _stopped_at(moment)), override_settings(**_SETTINGS):
        yield


@contextmanager
def at(moment: datetime) -> Iterator[None]:
    """Run the block at this moment, and then do the jobs that it has queued and not paused.

    Call it in a transaction, so that no worker takes a job and dates its result today. The jobs are known by
    their time, which keeps them apart from those of a visitor.
    """
    with clock_at(moment):
        yield
        for model, task in _TASKS.items():
            queued = model._default_manager.filter(state=Job.State.QUEUED, created_at=moment)
            for job_id in list(queued.order_by("pk").values_list("pk", flat=True)):
                task(job_id=job_id)


def _stopped_at(moment: datetime) -> type[datetime]:
    """The class that `timezone.now` asks. Replacing that function would miss the defaults of model fields."""

    class Stopped(datetime):
        @classmethod
        def now(cls, tz: tzinfo | None = None) -> Any:
            return moment.astimezone(tz)

    return Stopped
