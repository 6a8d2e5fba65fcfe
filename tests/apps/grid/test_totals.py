"""What is approved in an area counts toward the next application."""

import pytest
from django.core.exceptions import ValidationError
from django.utils import timezone

from apps.assessments.models import Decision
from apps.assessments.selectors import latest_assessment
from apps.assessments.services import assess_again
from apps.assessments.staleness import is_stale
from tests.apps.support import at_once
from tests.support.cases import case, finding, generator, inverter, transformer

pytestmark = pytest.mark.usefixtures("without_typesetting")


def hydro(world, kva=450, token="a"):
    return world.assessed(case(transformer(generator(kva), kva=630)), token=token)


def solar(world, token, **emission):
    return world.assessed(case(inverter(100), emissions=[{"frequency_hz": 184, **emission}]), token=token)


def found(application, finding_id):
    return finding(latest_assessment(application).report_of("ripple"), finding_id)


def test_an_approval_counts_and_makes_the_next_assessment_stale(world):
    world.change(world.area, area_generation_kva=200)
    first, second, consumer = hydro(world), hydro(world, token="b"), world.assessed(token="c")
    assert found(second, "generation_in_area").value == 650
    world.decide(first)
    assert [is_stale(latest_assessment(each)) for each in (second, consumer)] == [True, False]
    assert 'id="stale"' in world.client(world.engineer).get(second.get_absolute_url()).text
    with pytest.raises(ValidationError, match="Run the assessment again"):
        world.decide(second)
    assess_again(second, user=world.engineer, now=timezone.now())
    world.work()
    assert found(second, "generation_in_area").value == 1100
    assert latest_assessment(second).verdict == "review"


def test_a_rejection_counts_for_nothing(world):
    world.change(world.area, area_generation_kva=0)
    world.decide(hydro(world), "rejected", reason="Demo.")
    assert found(hydro(world, token="b"), "generation_in_area").value == 450


def test_an_unknown_total_stays_unknown(world):
    world.decide(hydro(world), reason="Demo.")
    assert found(hydro(world, token="b"), "generation_in_area").missing == ["grid.area_generation_kva"]


def test_a_plant_in_medium_voltage_does_not_count_in_low_voltage(world):
    world.change(world.area, area_generation_kva=0)
    medium = world.point
    world.decide(hydro(world))
    world.point = world.area.points.create(name="Demo Village", grid={"nominal_kv": 0.4})
    small = world.assessed(case(generator(4)), token="b")
    assert found(small, "generation_in_area").value == 4
    world.decide(small)
    world.point = medium
    assert found(hydro(world, 100, token="c"), "generation_in_area").value == 554


@pytest.mark.parametrize("repeat", range(5))
def test_two_simultaneous_approvals_cannot_share_the_headroom(world, repeat):
    world.change(world.area, area_generation_kva=500)
    first, second = hydro(world), hydro(world, token="b")
    results = at_once(lambda: world.decide(first), lambda: world.decide(second))
    assert sorted(type(result).__name__ for result in results) == ["ConflictError", "Decision"]
    assert Decision.objects.count() == 1


def test_approved_and_older_emissions_add_up(world):
    world.change(world.area, area_emissions=[{"frequency_hz": 183, "voltage_pct": 0.03}])
    world.decide(solar(world, "a", voltage_pct=0.04))
    disturbance = found(solar(world, "b", voltage_pct=0.12), "disturbance_at_ripple")
    assert disturbance.value == pytest.approx(0.13)
