"""How far a running job has come: noted by its worker, and read by the page that waits for it.

The work reports through `engine.progress`, whether it is the engine's or an app's.
"""

from uuid import UUID

from django.utils import timezone

from apps.jobs.models import Job, Progress
from engine.progress import EarlyVerdict, Step
from engine.wording import Phrase


class Notes:
    """Listens to the work of one run, and keeps the latest that it has heard until `store` is called.

    The work never waits for the database, since another thread does the storing.
    """

    def __init__(self, claim: UUID) -> None:
        self._claim = claim
        self._step: Step | None = None
        self._verdicts: dict[str, str] = {}
        self._stored: tuple[Step | None, dict[str, str]] = (None, {})
        self._has_row = False

    def on_step(self, step: Step) -> None:
        self._step = step

    def on_verdict(self, verdict: EarlyVerdict) -> None:
        # A new dictionary, since the other thread may be reading the old one.
        self._verdicts = {**self._verdicts, verdict.kind: verdict.verdict}

    def store(self) -> None:
        """Write what is new since the last call, if anything is."""
        step, verdicts = self._step, self._verdicts
        if (step, verdicts) == self._stored:
            return
        row = Progress(claim=self._claim, verdicts=verdicts, noted_at=timezone.now())
        if step:
            row.doing = step.doing.model_dump() if isinstance(step.doing, Phrase) else step.doing
            row.done, row.total = step.done, step.total
        self._has_row = True
        row.save()
        self._stored = (step, verdicts)

    def discard(self) -> None:
        """Delete what was stored. A quick job has stored nothing, and makes no query here."""
        if self._has_row:
            Progress.objects.filter(claim=self._claim).delete()


def progress_of(job: Job) -> Progress | None:
    """Return how far the job has come, or None if it is not running or has not said."""
    if job.state != Job.State.RUNNING or job.claim is None:
        return None
    return Progress.objects.filter(claim=job.claim).first()
