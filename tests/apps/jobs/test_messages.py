"""Messages that are old, or that the broker is slow to take."""

import threading
from datetime import timedelta

import pytest
from celery import current_app
from django.utils import timezone

from apps.assessments.models import Assessment
from apps.core.logs import REQUEST_ID
from apps.jobs import messages
from apps.jobs import services as jobs
from apps.jobs.models import Queue
from config.commands.names import QUEUES


@pytest.fixture
def postponed(world, monkeypatch):
    """An assessment that was tried once, and asks for an hour's pause at each try."""

    def busy(*_):
        raise jobs.PassingJobError("Busy.", wait=timedelta(hours=1))

    monkeypatch.setattr("apps.assessments.tasks.calculate", busy)
    world.assessed()
    return Assessment.objects.get()


def deliver(queue):
    """As a worker of that queue would. A message holds nothing but the job's id."""
    task = current_app.tasks[Assessment.task_name]
    task.apply(kwargs={"job_id": Assessment.objects.get().pk}, routing_key=queue, throw=True)


def test_repeated_messages_do_not_shorten_a_pause(postponed):
    for _ in range(6):
        deliver("quick")
    assert Assessment.objects.get().attempts == 1


def test_the_sweep_ends_a_pause_for_one_try(world, postponed):
    jobs.sweep(now=postponed.due_at - timedelta(seconds=1))
    assert world.messages == []
    jobs.sweep(now=postponed.due_at)
    world.messages *= 7
    world.work()
    assert Assessment.objects.get().attempts == 2


def test_any_message_starts_a_job_whose_pause_is_over(postponed, monkeypatch):
    monkeypatch.setattr(timezone, "now", lambda: postponed.due_at)
    deliver("quick")
    assert Assessment.objects.get().attempts == 2


def test_a_person_may_end_a_pause(world, postponed):
    jobs.hasten(postponed)
    world.work()
    assert Assessment.objects.get().attempts == 2


def test_the_sweep_mends_a_lost_message_of_a_hastened_job(world, postponed):
    jobs.hasten(postponed)
    world.messages.clear()
    jobs.sweep(now=timezone.now() + timedelta(seconds=31))
    assert len(world.messages) == 1


def test_a_quick_message_leaves_a_job_that_has_moved_to_the_long_queue(world):
    world.submit()
    Assessment.objects.update(queue="long")
    deliver("quick")
    assert Assessment.objects.get().attempts == 0
    deliver("long")
    assert Assessment.objects.get().state == "done"


def test_a_retry_goes_to_the_queue_that_the_job_is_in_by_now(world, monkeypatch):
    world.submit()
    read_earlier, queues = Assessment.objects.get(), []
    Assessment.objects.update(queue="long", state="failed")
    monkeypatch.setattr("celery.Celery.send_task", lambda *_, queue, **__: queues.append(queue))
    jobs.retry(read_earlier, now=timezone.now())
    assert queues == ["long"]


class HungBroker:
    def __init__(self):
        self.awake, self.taken = threading.Event(), []

    def send_task(self, name, kwargs, headers, **_):
        self.awake.wait(20)
        self.taken.append((kwargs["job_id"], headers["request_id"]))

    def recover(self):
        self.awake.set()
        messages._courier.shutdown()


@pytest.fixture
def broker(monkeypatch):
    hung = HungBroker()
    monkeypatch.setattr("celery.Celery.send_task", hung.send_task)
    monkeypatch.setattr(messages, "_courier", None)
    messages.stop_waiting_for_the_broker()
    earlier = REQUEST_ID.set("demo")
    yield hung
    REQUEST_ID.reset(earlier)
    hung.recover()


def test_a_request_waits_for_none_of_its_messages(broker):
    for job_id in (1, 2, 3):
        messages.post("task", job_id, "quick")
    assert broker.taken == []
    broker.recover()
    assert broker.taken == [(1, "demo"), (2, "demo"), (3, "demo")]


def test_messages_that_the_sweep_has_taken_over_are_dropped(broker, settings):
    messages.post("task", 1, "quick")
    settings.JOB_LEASE_SECONDS = 0
    messages.post("task", 2, "quick")
    broker.recover()
    assert broker.taken == [(1, "demo")]


def test_the_command_line_knows_every_queue():
    assert list(QUEUES) == Queue.values
