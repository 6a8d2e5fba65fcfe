"""What the list of device types does to assessments and decisions."""

from importlib import import_module

import pytest
from django.apps import apps
from django.utils import timezone

from apps.applications.workflow import ConflictError
from apps.assessments.changed_plants import make_condition
from apps.assessments.selectors import latest_assessment
from apps.assessments.services import assess_again
from apps.assessments.staleness import is_stale, stale_among
from apps.devices.models import DeviceType
from apps.devices.services import withdraw_acceptance
from apps.grid.models import Reservation

pytestmark = pytest.mark.usefixtures("without_typesetting")

PLAIN = {"type": "inverter", "rated_kva": 4, "appliance": "photovoltaics"}


@pytest.fixture(autouse=True)
def _low_voltage(world):
    feed = [{"type": "transformer", "rated_kva": 630, "uk_pct": 4, "secondary_kv": 0.4}]
    world.change(world.point, nominal_kv=0.4, short_circuit_mva=5, feed=feed)
    transmitter = {"nominal_kv": 20, "level_pct": 2}
    world.change(world.area, area_generation_kva=0, transmitter=transmitter, operate_level_pct=1)
    world.point.refresh_from_db()


def listed(model, **data):
    usual = {"kind": "photovoltaics", "rated_kva": 4, "filter_kvar": 0, "emissions": [], "accepted": True}
    return DeviceType.objects.create(maker="Demo", model=model, note="Internal", **usual | data)


def house(element, **more):
    return {"installation": {"contracted_kva": 14, "equipment": [element], "emissions": [], **more}}


def test_a_changed_type_makes_exactly_its_own_cases_stale(world):
    first, second = listed("A"), listed("B")
    elements = [first.element_fields(), second.element_fields(), PLAIN]
    applications = [world.assessed(house(each), token=str(n)) for n, each in enumerate(elements)]
    assessments = [latest_assessment(each) for each in applications]
    ids = [each.pk for each in assessments]
    assert [each.verdict for each in assessments] == ["pass"] * 3
    assert assessments[1].cases["ripple"]["grid"]["device_types"] == [
        {
            "name": "Demo B",
            "accepted": True,
            "kind": "photovoltaics",
            "rated_kva": 4,
            "filter_kvar": 0,
            "emissions": [],
        }
    ]
    assert "device_types" not in assessments[2].cases["ripple"]["grid"]

    DeviceType.objects.update(note="Another note")
    assert stale_among(ids) == set()
    DeviceType.objects.filter(pk=second.pk).update(filter_kvar=0.2)
    assert [is_stale(each) for each in assessments] == [False, True, False]
    assert stale_among(ids) == {ids[1]}


@pytest.mark.parametrize("end", ["withdrawn", "deleted"])
def test_a_type_that_has_just_ended_stops_the_decision_and_the_pass(world, end):
    device = listed("A")
    application = world.assessed(house(device.element_fields()))
    if end == "withdrawn":
        withdraw_acceptance([device.pk], now=timezone.now())
    else:
        device.delete()
    with pytest.raises(ConflictError, match="Run the assessment again"):
        world.decide(application)
    assess_again(application, user=world.engineer, now=timezone.now())
    world.work()
    assert latest_assessment(application).verdict == "review"


@pytest.mark.parametrize(
    "unknown", [house(PLAIN | {"emissions_unknown": True}), house(PLAIN, emissions=None)]
)
def test_an_approved_plant_with_unknown_emissions_counts_against_the_next(world, unknown):
    emitting = house(PLAIN, emissions=[{"frequency_hz": 183.33, "current_a": 0.01}])
    waiting = world.assessed(emitting, token="waiting")
    assert latest_assessment(waiting).verdict == "pass"
    world.approved(unknown, token="unknown")
    assess_again(waiting, user=world.engineer, now=timezone.now())
    world.work()
    assert latest_assessment(waiting).verdict == "review"


def test_an_upgrade_marks_earlier_approvals_without_declared_emissions(world):
    world.approved(house(PLAIN), token="declared")
    world.approved(house(PLAIN, emissions=None), token="silent")
    Reservation.objects.update(emissions_unknown=False)
    import_module("apps.assessments.migrations.0006_mark_unknown_emissions").mark(apps, None)
    marks = Reservation.objects.order_by("pk").values_list("emissions_unknown", flat=True)
    assert list(marks) == [False, True]


def test_a_changed_plant_keeps_its_type_and_lapses_with_it(world):
    device = listed("A")
    bank = {"type": "capacitor_bank", "steps_kvar": [40] * 4, "detuning_pct": 7}
    document = {"contracted_kva": 400, "equipment": [device.element_fields(), bank], "emissions": []}
    application = world.assessed({"installation": document})
    assessment = latest_assessment(application)
    kind = assessment.report_of("ripple").remedies[0].kind
    plant = make_condition(
        application, assessment_id=assessment.pk, kind=kind, user=world.engineer, now=timezone.now()
    )
    world.work()
    assert plant.cases["ripple"]["grid"]["device_types"] == [device.case_document()]
    withdraw_acceptance([device.pk], now=timezone.now())
    with pytest.raises(ConflictError, match="Run the assessment again"):
        world.decide(application, "approved_with_conditions", changed_plant_id=plant.pk)


def test_a_company_reads_the_accepted_types_and_can_apply_with_one(world):
    listed("Pump", kind="heat_pump", start_ratio=1)
    listed("Waiting", accepted=False)
    response = world.api(world.installer).get("device-types/")
    (shown,) = response.json()["results"]
    assert "Internal" not in response.text
    assert latest_assessment(world.assessed(house(shown["element"]))).verdict == "pass"
