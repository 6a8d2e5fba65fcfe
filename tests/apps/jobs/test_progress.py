"""What a running job tells of its progress reaches the database, and goes when the run ends."""

from django.db import transaction

from apps.assessments.models import Assessment
from apps.assessments.services import calculate
from apps.jobs import services as jobs
from apps.jobs.models import Progress
from apps.jobs.progress import Notes, progress_of
from engine.progress import begin
from tests.live.instance import wait_for


def test_a_step_is_stored_while_the_job_runs_and_deleted_afterwards(world):
    seen = []

    def counting(job):
        begin("Counting", 2, 5)
        seen.append(wait_for(lambda: progress_of(job)))
        return calculate(job)

    world.submit()
    jobs.run(Assessment, Assessment.objects.get().pk, counting)
    assert [(each.step, each.done, each.total) for each in seen] == [("Counting", 2, 5)]
    assert not Progress.objects.exists()


def test_a_job_within_a_transaction_notes_nothing_since_that_would_wait_for_its_own_lock(world, monkeypatch):
    steps = []
    monkeypatch.setattr(Notes, "on_step", lambda _notes, step: steps.append(step))
    world.submit()
    with transaction.atomic():
        world.work()
    assert Assessment.objects.get().state == "done"
    assert steps == []
