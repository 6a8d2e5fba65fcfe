"""Applications whose plant is built, and which are then reopened and revised."""

from dataclasses import replace

from django.utils import timezone

from apps.applications.services import Content
from apps.assessments.services import revise
from apps.studies.parts import PLANT
from tests.support.streets import approved_at, by


def commission(world, application):
    today = timezone.localdate()
    assert world.step(world.engineer, application, "close", commissioned_on=today, text="Demo") == {}


def built_at(world, point, document):
    application = approved_at(world, point, document)
    commission(world, application)
    return application


def reopen_with(world, application, document, **changes):
    """Reopens it and has a revision assessed. `changes` are fields of its `Content`."""
    assert world.step(world.engineer, application, "reopen", text="Demo") == {}
    parts = {PLANT.name: document["installation"]}
    revise(application, replace(Content.current(application), parts=parts, **changes), **by(world.installer))
    world.work()
    application.refresh_from_db()


def approve(world, application):
    world.decide(application, reason="Demo reason")
    world.work()
    application.refresh_from_db()


def rebuild(world, application, document, **changes):
    """Revises, approves and commissions it."""
    reopen_with(world, application, document, **changes)
    approve(world, application)
    commission(world, application)
