from typing import ClassVar

from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.core.language import Language, say
from apps.core.models import Record
from engine.wording import Phrase


class Queue(models.TextChoices):
    """The queues of jobs. Each has workers of its own, so that nothing waits behind slower work."""

    QUICK = "quick"
    LONG = "long"
    OUTGOING = "outgoing"  # waits for other people's servers


class Job(Record):
    """Work for a worker. The row, not the broker, knows whether it is done."""

    class State(models.TextChoices):
        QUEUED = "queued", _("Waiting")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")
        FAILED = "failed", _("Failed")

    task_name: ClassVar[str]  # of the Celery task that runs this kind of job
    usual_queue: ClassVar[Queue] = Queue.QUICK

    state = models.CharField(max_length=10, choices=State, default=State.QUEUED)
    queue = models.CharField(max_length=10, choices=Queue, default=Queue.QUICK)
    language = models.CharField(max_length=2, choices=Language, default=Language.ENGLISH)  # of `error`
    created_at = models.DateTimeField()
    # When the sweep steps in: to send a waiting job again, or to take a running one from a silent worker.
    due_at = models.DateTimeField(null=True, db_index=True)
    finished_at = models.DateTimeField(null=True)
    # Names the run that holds the job. A waiting job that still has one pauses until `due_at`.
    claim = models.UUIDField(null=True)
    attempts = models.PositiveIntegerField(default=0)
    losses = models.PositiveIntegerField(default=0)  # the attempts during which the worker stopped
    error = models.TextField(blank=True)

    class Meta:
        abstract = True

    @property
    def pending(self) -> bool:
        """Whether the job is still waiting or running."""
        return self.state in (self.State.QUEUED, self.State.RUNNING)

    def first_queue(self) -> Queue:
        """Return the queue that a new job starts in. A kind of job that knows its size overrides this."""
        return self.usual_queue

    def requester_id(self) -> int | None:
        """Return the id of the user in whose line the job waits. Jobs that name nobody share one line."""
        return None


class Turn(models.Model):
    """A job's place in its user's line, from when it is queued until its run ends. See `apps.jobs.turns`."""

    NOBODY = 0

    task = models.CharField(max_length=60)
    job_id = models.BigIntegerField()
    queue = models.CharField(max_length=10, choices=Queue)
    requester_id = models.BigIntegerField()  # no foreign key, since accounts build on this app
    is_called = models.BooleanField(default=False)  # whether the job's message has been sent

    class Meta:
        constraints = [models.UniqueConstraint(fields=["task", "job_id"], name="one_turn_a_job")]
        indexes = [models.Index(fields=["queue", "requester_id", "-is_called", "id"], name="turns_in_line")]

    def __str__(self) -> str:
        return f"{self.task} {self.job_id}"


class Pool(models.Model):
    """The processes that one worker has for one queue."""

    worker = models.UUIDField(primary_key=True)
    queue = models.CharField(max_length=10, choices=Queue)
    places = models.PositiveIntegerField()  # how many jobs of one user it runs at the same time
    seen_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"{self.queue} {self.worker}"


class Progress(models.Model):
    """How far one run of a job has come. It is deleted when the run ends, and nothing may rest on it."""

    claim = models.UUIDField(primary_key=True)  # of the job, so that a later run starts afresh
    doing = models.JSONField(default=str)  # a phrase of the engine, or a text in the job's language
    done = models.PositiveIntegerField(default=0)
    total = models.PositiveIntegerField(null=True)  # None if the step counts nothing
    verdicts = models.JSONField(default=dict)  # those that are known already, by the kind of study
    noted_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.step

    @property
    def stamp(self) -> str:
        """A text that changes whenever the progress does."""
        return self.noted_at.isoformat()

    @property
    def step(self) -> str:
        """What the job is doing, in the current language if the engine has said it."""
        return self.doing if isinstance(self.doing, str) else say(Phrase.model_validate(self.doing))


class RunCount(models.Model):
    """One bucket of the metrics: the runs of a task that ended alike and took up to a certain time.

    The counts are kept in the database, since there are many worker processes.
    """

    BOUNDS_SECONDS = (0.1, 0.25, 0.5, 1, 2.5, 10, 60, 600, 86_400)

    task = models.CharField(max_length=60)
    outcome = models.CharField(max_length=10)
    up_to_seconds = models.FloatField()
    runs = models.PositiveBigIntegerField(default=0)
    seconds = models.FloatField(default=0)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["task", "outcome", "up_to_seconds"], name="one_count_a_bucket")
        ]

    def __str__(self) -> str:
        return self.task


class Heartbeat(models.Model):
    """The moment at which the scheduler, or any worker of a queue, was last known to run."""

    name = models.CharField(max_length=20, primary_key=True)
    seen_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.name
