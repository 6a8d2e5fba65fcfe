"""One user's jobs never take all processes, nor stand in the broker before another's."""

import uuid
from datetime import timedelta

import pytest
from celery import current_app
from celery.exceptions import SoftTimeLimitExceeded
from django.db import OperationalError
from django.utils import timezone

from apps.accounts.models import User
from apps.api.models import LoneCalculation
from apps.assessments.models import Assessment
from apps.assessments.services import assess_again
from apps.jobs import services as jobs
from apps.jobs import turns
from apps.jobs.models import Job, Queue, Turn
from tests.support.cases import figure_4_1

WORKER = uuid.UUID(int=1)


@pytest.fixture
def world(world, monkeypatch):
    """A worker with two places, cases that take no time, and no mails among the messages."""
    turns.record_places(WORKER, "quick", 2, now=timezone.now())
    monkeypatch.setattr("apps.assessments.services.calculate", lambda job: {"verdict": "pass"})
    User.objects.update(wants_receipts=False, wants_submission_notices=False)
    world.installer.refresh_from_db()
    return world


def flood(user, count):
    return [jobs.enqueue(LoneCalculation(created_by=user), now=timezone.now()).pk for _ in range(count)]


def called(world):
    return [arguments["job_id"] for _task, arguments in world.messages]


def work_once(world):
    name, arguments = world.messages.pop(0)
    current_app.tasks[name](**arguments)


def raising(error):
    def work(job):
        raise error

    return work


def later():
    return timezone.now() + timedelta(seconds=31)


def test_another_users_job_goes_ahead_of_a_flood(world):
    many, one = flood(world.rival, 10), flood(world.installer, 1)
    assert called(world) == many[:2] + one


def test_the_end_of_a_job_calls_the_oldest_that_waits(world):
    many = flood(world.rival, 5)
    work_once(world)
    assert called(world) == many[1:3]


def test_a_running_job_keeps_its_place(world):
    def queue_more(job):
        flood(world.rival, 3)
        assert len(world.messages) == 1
        return {}

    (first,) = flood(world.rival, 1)
    world.messages.clear()
    jobs.run(LoneCalculation, first, queue_more)
    assert LoneCalculation.objects.get(pk=first).state == "done"


def test_every_job_of_a_flood_is_done_once(world):
    flood(world.rival, 10)
    world.work()
    assert list(LoneCalculation.objects.values_list("state", "attempts")) == [("done", 1)] * 10
    assert not Turn.objects.exists()


def test_each_further_worker_adds_its_places(world):
    turns.record_places(uuid.uuid4(), "quick", 3, now=timezone.now())
    turns.record_places(uuid.uuid4(), "quick", 8, now=timezone.now() - timedelta(minutes=1))
    turns.record_places(uuid.uuid4(), "long", 8, now=timezone.now())
    many = flood(world.rival, 10)
    assert called(world) == many[:5]


def test_one_job_is_called_while_no_worker_runs_and_more_once_one_does(world):
    turns.record_places(WORKER, "quick", 0, now=timezone.now())
    many = flood(world.rival, 10)
    assert called(world) == many[:1]
    turns.record_places(uuid.uuid4(), "quick", 2, now=timezone.now())
    jobs.sweep(now=timezone.now())
    assert called(world) == many[:2]


def test_the_sweep_sends_only_the_front_of_a_line_again(world):
    many = flood(world.rival, 10)
    world.messages.clear()
    jobs.sweep(now=later())
    assert called(world) == many[:2]


def test_jobs_from_a_backup_take_turns_too(world):
    many = flood(world.rival, 10)
    world.messages.clear()
    Turn.objects.all().delete()
    jobs.sweep(now=later())
    assert called(world) == many[:2]
    world.work()
    assert not LoneCalculation.objects.exclude(state="done").exists()


@pytest.mark.parametrize("error", [jobs.JobError("Demo"), jobs.PassingJobError("Demo"), KeyError()])
def test_a_job_that_fails_or_pauses_gives_up_its_place(world, error):
    many = flood(world.rival, 5)
    world.messages.clear()
    jobs.run(LoneCalculation, many[0], raising(error))
    assert called(world) == [many[2]]


def test_a_job_that_moves_to_the_long_queue_gives_up_its_quick_place(world):
    many = flood(world.rival, 5)
    world.messages.clear()
    jobs.run(LoneCalculation, many[0], raising(SoftTimeLimitExceeded()))
    assert called(world) == [many[2], many[0]]
    assert Turn.objects.get(queue="long").requester_id == world.rival.pk


def test_a_retried_job_takes_its_turn(world):
    many = flood(world.rival, 3)
    jobs.run(LoneCalculation, many[0], raising(jobs.JobError("Demo")))
    del world.messages[0]
    jobs.retry(LoneCalculation.objects.get(pk=many[0]), now=timezone.now())
    assert called(world) == many[1:]
    world.work()
    assert not LoneCalculation.objects.exclude(state="done").exists()


def test_a_second_message_for_a_running_job_frees_no_place(world):
    def meet_a_second_message(job):
        jobs.run(LoneCalculation, job.pk, raising(KeyError()))
        assert world.messages == []
        return {}

    many = flood(world.rival, 5)
    world.messages.clear()
    jobs.run(LoneCalculation, many[0], meet_a_second_message)
    assert LoneCalculation.objects.get(pk=many[0]).state == "done"


@pytest.mark.parametrize("finder", ["worker", "sweep"])
def test_deleted_jobs_do_not_hold_up_their_line(world, finder):
    many = flood(world.rival, 5)
    LoneCalculation.objects.exclude(pk=many[-1]).delete()
    if finder == "sweep":
        world.messages.clear()
        jobs.sweep(now=timezone.now())
    world.work()
    assert LoneCalculation.objects.get().state == "done"


def test_an_outage_just_after_the_commit_only_delays_the_job(world, monkeypatch):
    with monkeypatch.context() as outage:
        outage.setattr(turns, "_call", raising(OperationalError()))
        one = flood(world.rival, 1)
    jobs.sweep(now=timezone.now())
    assert called(world) == one


def test_assessing_again_waits_in_the_engineers_line_and_not_the_installers(world):
    application = world.assessed()
    world.change(world.area, ripple_hz=[216.67])
    assess_again(application, user=world.engineer, now=timezone.now())
    assert Turn.objects.get().requester_id == world.engineer.pk


def test_a_small_plant_in_a_network_waits_in_its_installers_quick_line(world):
    world.attach()
    world.submit(figure_4_1(14))
    assert Assessment.objects.get().queue == "quick"
    assert Turn.objects.get().requester_id == world.installer.pk


def test_each_kind_of_job_that_can_be_quick_names_its_user():
    """Otherwise one user could fill the workers through their own line and the shared one."""
    can_be_quick = [
        model
        for model in jobs.job_models()
        if model.usual_queue == Queue.QUICK or model.first_queue is not Job.first_queue
    ]
    assert [model for model in can_be_quick if model.requester_id is Job.requester_id] == []
