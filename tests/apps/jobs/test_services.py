import threading
import time
from collections import namedtuple
from datetime import timedelta

import pytest
from celery.exceptions import SoftTimeLimitExceeded
from django.db import transaction
from django.utils import timezone

from apps.assessments.models import Assessment
from apps.assessments.services import calculate
from apps.jobs import services as jobs


class Killed(BaseException):
    """Ends a job as `kill -9` would: nothing is written."""


def die(job):
    raise Killed


def later(seconds=31):
    return timezone.now() + timedelta(seconds=seconds)


def test_a_worker_is_woken_only_after_the_commit(world):
    with transaction.atomic():
        world.submit()
        assert world.messages == []
    assert [name for name, _job in world.messages].count("assessments.assess") == 1


def test_a_message_that_comes_twice_is_worked_once(world):
    world.submit()
    world.messages *= 2
    world.work()
    job = Assessment.objects.get()
    assert job.state == "done"
    assert job.attempts == 1


def test_a_message_that_the_broker_refused_is_sent_by_the_sweep(world, monkeypatch):
    with monkeypatch.context() as broken:
        broken.setattr("celery.Celery.send_task", lambda *_, **__: open("/"))  # noqa: PTH123, SIM115
        world.submit()
    jobs.sweep(now=timezone.now())
    assert world.messages == []
    jobs.sweep(now=later())
    world.work()
    assert Assessment.objects.get().verdict == "pass"


def test_a_job_that_keeps_killing_its_worker_fails_and_can_be_retried(world):
    application = world.submit()
    states = []
    for _ in range(3):
        with pytest.raises(Killed):
            jobs.run(Assessment, Assessment.objects.get().pk, die)
        jobs.sweep(now=later())
        states.append(Assessment.objects.get().state)
    assert states == ["queued", "queued", "failed"]
    assert (
        "The worker stopped 3 times" in world.client(world.engineer).get(application.get_absolute_url()).text
    )
    client = world.client(world.installer)
    world.messages.clear()
    client.post(f"/applications/{application.pk}/retry/")
    world.work()
    job = Assessment.objects.get()
    assert job.state == "done"
    assert job.error == ""


def test_a_worker_that_was_given_up_cannot_overwrite_the_result(world):
    def overtaken(job):
        jobs.sweep(now=later())
        world.work()
        return {**calculate(job), "verdict": "late"}

    world.submit()
    jobs.run(Assessment, Assessment.objects.get().pk, overtaken)
    assert Assessment.objects.get().verdict == "pass"


def test_a_long_job_renews_its_lease(world, settings):
    def outlasting(job):
        for _ in range(600):
            if Assessment.objects.get().due_at > job.due_at:
                return calculate(job)
            time.sleep(0.05)
        raise jobs.JobError("The lease was never renewed.")

    settings.JOB_LEASE_SECONDS = 0.2
    world.submit()
    jobs.run(Assessment, Assessment.objects.get().pk, outlasting)
    assert Assessment.objects.get().state == "done"


def test_progress_that_cannot_be_stored_does_not_end_the_lease(world, settings, monkeypatch):
    has_failed = threading.Event()

    def fail(notes):
        has_failed.set()
        raise MemoryError  # as it may while the work is near its limit

    def outlasting(job):
        assert has_failed.wait(30)
        due_at = Assessment.objects.get().due_at
        for _ in range(600):
            if Assessment.objects.get().due_at > due_at:
                return calculate(job)
            time.sleep(0.05)
        raise jobs.JobError("The lease was never renewed.")

    monkeypatch.setattr("apps.jobs.progress.Notes.store", fail)
    settings.JOB_LEASE_SECONDS = 0.2
    world.submit()
    jobs.run(Assessment, Assessment.objects.get().pk, outlasting)
    assert Assessment.objects.get().state == "done"


def test_a_crash_is_logged_and_named_without_its_details(world, caplog):
    world.submit()
    jobs.run(Assessment, Assessment.objects.get().pk, lambda job: {}["secret"])
    error = Assessment.objects.get(state="failed").error
    assert "KeyError" in error
    assert "secret" not in error
    assert "secret" in caplog.text


def test_a_finished_job_never_changes(world):
    world.assessed()
    assessment = Assessment.objects.get()
    jobs.retry(assessment, now=timezone.now())
    jobs.sweep(now=later(10_000))
    assert world.messages == []
    with pytest.raises(TypeError, match="never changes"):
        assessment.save()


@pytest.mark.parametrize(
    ("limit", "cause"), [(SoftTimeLimitExceeded, "600 seconds"), (MemoryError, "4096 MB")]
)
def test_a_job_at_a_limit_moves_to_the_long_queue_and_fails_there(world, monkeypatch, limit, cause):
    def too_much(*arguments):
        raise limit

    monkeypatch.setattr("apps.assessments.services.assess", too_much)
    world.assessed()
    job = Assessment.objects.get()
    assert job.queue == "long"
    assert job.attempts == 2
    assert job.state == "failed"
    assert cause in job.error


def raising(error):
    def work(job):
        raise error

    return work


Announcement = namedtuple("Announcement", "signal sender state error in_transaction")


@pytest.fixture
def heard():
    """What the two signals said, and whether in a transaction."""
    calls = []

    def listen(signal, sender, job, **_):
        name = "failed" if signal is jobs.failed else "postponed"
        in_transaction = transaction.get_connection().in_atomic_block
        calls.append(Announcement(name, sender, job.state, job.error, in_transaction))

    jobs.failed.connect(listen)
    jobs.postponed.connect(listen)
    yield calls
    jobs.failed.disconnect(listen)
    jobs.postponed.disconnect(listen)


@pytest.mark.parametrize(
    ("error", "signal", "state"),
    [(jobs.JobError("No."), "failed", "failed"), (jobs.PassingJobError("No."), "postponed", "queued")],
)
def test_a_failure_and_a_postponement_are_announced(world, heard, error, signal, state):
    world.submit()
    jobs.run(Assessment, Assessment.objects.get().pk, raising(error))
    assert heard == [Announcement(signal, Assessment, state, "No.", in_transaction=True)]


def test_a_job_that_the_sweep_gives_up_is_announced_once(world, heard):
    world.submit()
    Assessment.objects.update(state="running", losses=2)
    jobs.sweep(now=later())
    jobs.sweep(now=later(62))
    reason = "The worker stopped 3 times during this job."
    assert heard == [Announcement("failed", Assessment, "failed", reason, in_transaction=True)]


def test_a_faulty_receiver_does_not_keep_a_job_running(world, caplog):
    def faulty(**_):
        raise KeyError

    world.submit()
    jobs.failed.connect(faulty)
    try:
        jobs.run(Assessment, Assessment.objects.get().pk, raising(jobs.JobError("No.")))
    finally:
        jobs.failed.disconnect(faulty)
    assert Assessment.objects.get().state == "failed"
    assert "could not be announced" in caplog.text


@pytest.mark.parametrize(("asked", "granted"), [(-5, 30), (1, 30), (7200, 7200), (10**9, 86_400)])
def test_a_passing_error_may_ask_for_a_longer_pause(world, monkeypatch, asked, granted):
    world.submit()
    now = timezone.now()
    monkeypatch.setattr(timezone, "now", lambda: now)
    busy = jobs.PassingJobError("Busy.", wait=timedelta(seconds=asked))
    jobs.run(Assessment, Assessment.objects.get().pk, raising(busy))
    assert Assessment.objects.get().due_at == now + timedelta(seconds=granted)
