import threading

from apps.reviews.failures import retry_failures
from config.commands import scheduler


def test_a_chore_that_hangs_or_fails_stops_neither_the_sweep_nor_another_chore(monkeypatch, settings, caplog):
    over, failures, sweeps = threading.Event(), [], []

    def hanging(now):
        over.wait()

    def failing(now):
        failures.append(now)
        raise KeyError

    def sweep(now):
        sweeps.append(now)
        if min(len(sweeps), len(failures)) >= 3 or len(sweeps) > 3000:
            over.set()

    settings.JOB_LEASE_SECONDS = 0.03
    monkeypatch.setattr(scheduler, "CHORES", {hanging: 0.01, failing: 0.01})
    monkeypatch.setattr(scheduler, "_sweep_and_beat", sweep)
    monkeypatch.setattr(scheduler, "close_old_connections", lambda: None)
    scheduler.schedule(until=over)
    assert len(failures) >= 3
    assert "step failing failed" in caplog.text


def test_failed_letters_and_assessments_are_looked_at_each_minute():
    assert scheduler.CHORES[retry_failures] == 60
