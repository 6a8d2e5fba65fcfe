"""The garbage collector always comes back after a pause."""

import gc

from apps.core.memory import collector_paused


def test_a_pause_that_begins_just_as_another_threads_ends_leaves_the_collector_on(monkeypatch):
    def ask_just_before_the_other_ends():
        monkeypatch.undo()
        answer = gc.isenabled()
        other.__exit__(None, None, None)
        return answer

    other = collector_paused()
    other.__enter__()
    monkeypatch.setattr(gc, "isenabled", ask_just_before_the_other_ends)
    with collector_paused():
        pass
    is_on = gc.isenabled()
    gc.enable()
    assert is_on
