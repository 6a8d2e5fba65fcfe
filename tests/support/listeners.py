"""A listener that keeps what some work tells of its progress."""

from contextlib import contextmanager

from engine.progress import listening


class Heard:
    def __init__(self):
        self.in_order = []
        self.steps = []
        self.verdicts = []

    def on_step(self, step):
        self.in_order.append(step.doing if isinstance(step.doing, str) else step.doing.render())
        self.steps.append(step)

    def on_verdict(self, verdict):
        self.in_order.append(verdict.verdict)
        self.verdicts.append((verdict.kind, verdict.verdict))


@contextmanager
def overheard():
    heard = Heard()
    with listening(heard):
        yield heard
