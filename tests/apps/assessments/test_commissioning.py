"""Commissioning belongs to one approval."""

from datetime import timedelta
from importlib import import_module

import pytest
from django.apps import apps
from django.utils import timezone

from apps.applications.models import Application
from apps.assessments.commissioning import requirements
from apps.assessments.models import Decision, Measurement
from apps.assessments.services import revise_part
from apps.grid.models import Reservation
from apps.grid.selectors import areas_with_totals
from apps.studies.parts import PLANT
from tests.support import cases

pytestmark = pytest.mark.usefixtures("without_typesetting")

TODAY = timezone.localdate


def measure(world, application, value=500, day=None, **more):
    """Figure 4-1 needs 0.4 × (20 kV)² / 400 kVA = 400 Ω."""
    fields = {"requirement": "required_impedance@183.33", "value": value, "measured_on": day or TODAY()}
    return world.step(world.engineer, application, "measure", **fields, **more)


def approve_again(world, application, document=None):
    world.step(world.engineer, application, "reopen", text="Demo")
    if document:
        revise_part(application, PLANT, document["installation"], user=world.installer, now=timezone.now())
        world.work()
    world.decide(application, reason="Demo")
    application.refresh_from_db()


def generator(kva):
    return cases.case(cases.transformer(cases.generator(kva)))


def close(world, application):
    return world.step(world.engineer, application, "close", commissioned_on=TODAY(), text="Demo")


def counted_kva():
    return areas_with_totals().get().approved_kva


def test_a_second_approval_expires_although_the_first_plant_was_measured(world):
    application = world.approved()
    measure(world, application)
    approve_again(world, application)
    assert application.commissioned_on is None
    application.valid_until = TODAY() - timedelta(days=1)
    assert application.has_expired


def test_nothing_is_measured_or_commissioned_before_its_approval(world):
    application, now = world.approved(), timezone.now()
    Application.objects.update(
        submitted_at=now - timedelta(days=400), valid_until=TODAY() - timedelta(days=1)
    )
    Decision.objects.update(decided_at=now - timedelta(days=366))
    before = TODAY() - timedelta(days=380)
    assert "between the approval" in measure(world, application, day=before)["measured_on"][0]
    assert list(world.step(world.engineer, application, "close", commissioned_on=before, text="x")) == [
        "commissioned_on"
    ]
    assert application.has_expired


def test_a_missed_measurement_is_mailed_and_opens_the_installers_page(world, mailoutbox):
    application = world.approved()
    measure(world, application, 300)
    world.work()
    assert mailoutbox[-1].subject.endswith("A measurement misses its prescribed value")
    assert "at least 400\N{NO-BREAK SPACE}Ω\nMeasured value: 300 Ω" in mailoutbox[-1].body
    page = world.client(world.installer).get(application.get_absolute_url()).text
    assert "Measurement missed" in page.split('class="verdict')[1].split("</section>")[0]


def test_a_missed_measurement_still_comes_first_once_the_case_is_reopened(world):
    application = world.approved()
    measure(world, application, 300)
    world.step(world.engineer, application, "reopen", text="Demo")
    page = world.client(world.installer).get(application.get_absolute_url()).text
    assert page.index("Measurement missed") < page.index('id="verdict"')


def test_a_measurement_that_holds_sends_no_mail_and_clears_the_page(world, mailoutbox):
    application = world.approved()
    measure(world, application, 300)
    world.work()
    sent = len(mailoutbox)
    measure(world, application, 450)
    world.work()
    assert len(mailoutbox) == sent
    assert "Measurement missed" not in world.client(world.installer).get(application.get_absolute_url()).text


@pytest.mark.parametrize("value", ["0", "0,65", "650000"])
def test_an_absurd_measurement_is_asked_about(world, value):
    application = world.approved()
    assert "Check the figure and its unit" in measure(world, application, value)["value"][0]
    assert not Measurement.objects.exists()
    assert measure(world, application, value, confirmed="on") == {}


def test_a_built_plant_counts_until_its_successor_is_commissioned(world):
    application = world.approved(generator(400))
    close(world, application)
    approve_again(world, application, generator(100))
    assert counted_kva() == 500
    close(world, application)
    assert counted_kva() == 100


@pytest.mark.parametrize("successor", [None, generator(100)], ids=["same plant", "another"])
def test_a_built_plant_still_counts_once_its_second_approval_is_given_up(world, successor):
    application = world.approved(generator(400))
    close(world, application)
    approve_again(world, application, successor)
    world.step(world.installer, application, "withdraw")
    assert counted_kva() == 400


def test_the_migration_takes_the_first_plants_commissioning_from_a_stored_second_approval(world):
    application = world.approved(generator(400))
    close(world, application)
    first = Reservation.objects.get()
    approve_again(world, application, generator(100))
    # As it used to be stored.
    Application.objects.update(commissioned_on=TODAY(), built_reservation=None)
    Reservation.objects.filter(pk=first.pk).update(is_released=True)
    import_module("apps.letters.migrations.0006_freeze_stored_cases").freeze(apps, None)
    application.refresh_from_db()
    assert application.commissioned_on is None
    assert application.built_reservation == first
    assert counted_kva() == 500


def test_a_level_that_only_describes_the_grid_is_not_prescribed(world):
    world.change(world.area, operate_level_pct=0.83, measured_level_pct=0.71)
    approval = world.approved().decisions.get()
    assert [each.key for each in requirements(approval)] == ["required_impedance@183.33"]
