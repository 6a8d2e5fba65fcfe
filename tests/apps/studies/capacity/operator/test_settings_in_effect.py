"""A limit or a power factor spares the neighbours only if it is prescribed, and no record says otherwise."""

import pytest
from django.urls import reverse
from django.utils import timezone

from apps.assessments.services import assess_again
from apps.networks.containment import mark_as_contained, plants_at_buses
from apps.networks.models import NetworkVersion
from tests.apps.studies.capacity import village
from tests.support.rebuilding import approve, built_at, commission, rebuild, reopen_with
from tests.support.streets import approved_at, assessed_at, by, confirm, house, plants_at, street

pytestmark = pytest.mark.usefixtures("without_typesetting")

EQUIPMENT = (village.photovoltaics(25, cos_phi=0.9), village.wallbox(22, cos_phi=0.98))
LIMITED = village.house(*EQUIPMENT, export_limit_kw=5, import_limit_kw=11)
PRESCRIBED = {"export_limit": 5, "import_limit": 11, "cos_phi": 0.9}


@pytest.fixture
def lane(world):
    confirm(world)
    return street(world, "Demo Lane")


def record(world, application, finding_id, value):
    typed = {"requirement": f"{finding_id}@0", "value": value, "measured_on": timezone.localdate()}
    assert world.step(world.engineer, application, "measure", confirmed="on", **typed) == {}


def counted_at(point):
    (plant,) = plants_at(point)
    solar, wallbox = plant["equipment"]
    assert wallbox["cos_phi"] == 0.98
    limits = {name: plant.get(f"{name}_kw") for name in ("export_limit", "import_limit")}
    return limits | {"cos_phi": solar["cos_phi"]}


def plants_page(world):
    return world.client(world.engineer).get(reverse("capacity-plants", args=[world.area.pk])).text


@pytest.mark.parametrize(
    ("finding_id", "value", "counted", "sentence"),
    [
        ("export_limit", 18, 18, "export limit of 18 kW that was recorded"),
        ("import_limit", 20, 20, "import limit of 20 kW that was recorded"),
        ("export_limit", 9_000_000, None, "that was recorded"),
        ("cos_phi", 0.95, 1, "the recorded power factor is not the prescribed one"),
    ],
)
def test_a_missed_setting_counts_until_a_record_meets_it(world, lane, finding_id, value, counted, sentence):
    application = approved_at(world, lane, LIMITED)
    record(world, application, finding_id, value)
    assert counted_at(lane) == PRESCRIBED | {finding_id: counted}
    assert sentence in plants_page(world)
    record(world, application, finding_id, PRESCRIBED[finding_id])
    assert counted_at(lane) == PRESCRIBED
    assert sentence not in plants_page(world)


def test_a_lower_record_frees_nothing(world, lane):
    record(world, approved_at(world, lane, LIMITED), "export_limit", 3)
    assert counted_at(lane) == PRESCRIBED


def test_a_miss_outlasts_the_closing_and_a_new_letter(world, lane):
    """38 kW fit."""
    application = approved_at(world, lane, house(25, export_limit_kw=5))
    record(world, application, "export_limit", 24)
    commission(world, application)
    world.step(world.engineer, application, "reopen", text="Demo")
    world.work()
    approve(world, application)
    assert assessed_at(world, lane, house(20), "Demo Neighbour").verdict == "fail"


@pytest.mark.parametrize(("new_limit", "counted"), [(5, 18), (20, 20)])
def test_a_miss_passes_on_to_a_changed_plant(world, lane, new_limit, counted):
    application = approved_at(world, lane, house(25, export_limit_kw=5))
    record(world, application, "export_limit", 18)
    commission(world, application)
    rebuild(world, application, house(26, export_limit_kw=new_limit))
    assert [each["export_limit_kw"] for each in plants_at(lane)] == [counted]


def test_a_running_plant_gains_a_limit_only_by_its_record(world):
    lane = street(world, "Demo Lane")
    application = built_at(world, lane, house(25, export_limit_kw=0))
    confirm(world)
    reopen_with(world, application, house(25, export_limit_kw=0))
    assess_again(application, **by(world.engineer))
    world.work()
    approve(world, application)
    assert [each.get("export_limit_kw") for each in plants_at(lane)] == [None]
    record(world, application, "export_limit", 0)
    assert [each.get("export_limit_kw") for each in plants_at(lane)] == [0]


def test_a_contained_plant_that_misses_its_limit_is_added_again(world):
    village.in_a_network(world)
    application = approved_at(world, world.point, LIMITED)
    version = NetworkVersion.objects.get()
    mark_as_contained(version, [plants_at_buses(version)[0].key], **by(world.engineer))
    assert plants_at(world.point) == []
    record(world, application, "export_limit", 18)
    assert counted_at(world.point)["export_limit"] == 18


def test_settings_that_were_approved_while_the_study_was_off_do_not_count(world):
    lane = street(world, "Demo Lane")
    approved_at(world, lane, LIMITED)
    confirm(world)
    assert counted_at(lane) == {"export_limit": None, "import_limit": None, "cos_phi": 1}
    page = plants_page(world)
    assert "without its export limit" in page
    assert "prescribes no power factor" in page


def test_a_missed_setting_is_not_called_a_measurement(world, lane, mailoutbox):
    application = approved_at(world, lane, LIMITED)
    record(world, application, "export_limit", 18)
    world.work()
    mail = mailoutbox[-1]
    page = village.text_of(village.page_of(world, world.installer, application))
    assert "Set to: 18 kW" in mail.body
    assert "Setting recorded" in page
    assert "Setting missed" in page
    assert "A setting misses" in mail.subject
    assert "Measured" not in mail.body + page
