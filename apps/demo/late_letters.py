"""Letters that are set only after all stories are played.

Setting a letter takes seconds. Within its story, that would hold up the next application, and on SQLite every
visitor who writes. A letter that ends its story can wait, and still keeps its place in the timeline.
"""

import logging
import uuid
from datetime import UTC, datetime

from django.db import transaction
from django.db.models import QuerySet

from apps.applications.models import Application
from apps.core.language import speaking
from apps.demo import past
from apps.jobs import services as jobs
from apps.letters.models import Letter
from apps.letters.services import issue_letter, render_letter

logger = logging.getLogger(__name__)

_PAUSED_UNTIL = datetime(2999, 1, 1, tzinfo=UTC)  # which also tells these letters from all others


def put_off_letter_of(application: Application) -> None:
    """Pause the application's queued letter, if it has one, so that no worker takes it."""
    queued = Letter.objects.filter(decision__application=application, state=Letter.State.QUEUED)
    queued.update(claim=uuid.uuid4(), due_at=_PAUSED_UNTIL)


def waiting() -> QuerySet[Letter]:
    """The letters that were put off, the newest first, since a visitor opens those first."""
    return Letter.objects.filter(due_at=_PAUSED_UNTIL).order_by("-pk")


def write(letter: Letter) -> None:
    """Set a waiting letter without holding any lock, and then issue it at the time of its decision."""
    try:
        with past.clock_at(letter.created_at), speaking(letter.language):
            fields = render_letter(letter)
    except Exception:
        logger.exception("The demo leaves %s to a worker", letter)  # whose failure the page then explains
        jobs.hasten(letter)
        return
    with transaction.atomic(), past.at(letter.created_at):
        jobs.hasten(letter)
        jobs.run(Letter, letter.pk, lambda _letter: fields, then=issue_letter)
