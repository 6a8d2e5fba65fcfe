"""The limits and the power factor that were set are recorded at commissioning."""

import pytest
from django.utils import timezone

from apps.assessments.commissioning import requirements
from apps.assessments.selectors import standing_approval
from tests.apps.studies.capacity.village import house, on_a_feed, page_of, photovoltaics, text_of, wallbox

pytestmark = pytest.mark.usefixtures("without_typesetting")


def approved(world, *equipment, **limits):
    on_a_feed(world)
    return world.approved(house(*equipment, **limits))


def record(world, application, name, value, **fields):
    fields |= {"requirement": f"{name}@0", "value": value, "measured_on": timezone.localdate()}
    return world.step(world.engineer, application, "measure", **fields)


def close(world, application, **fields):
    return world.step(world.engineer, application, "close", commissioned_on=timezone.localdate(), **fields)


def test_each_setting_is_a_requirement(world):
    application = approved(
        world, photovoltaics(25, cos_phi=0.9), wallbox(11), export_limit_kw=19, import_limit_kw=9
    )
    bounds = {each.key: text_of(each.bound) for each in requirements(standing_approval(application))}
    assert bounds == {
        "export_limit@0": "at most 19 kW",
        "import_limit@0": "at most 9 kW",
        "cos_phi@0": "exactly 0.9",
    }
    assert "then send us the record of the settings" in page_of(world, world.installer, application)


@pytest.mark.parametrize("kw", [19, 0])
def test_a_case_closes_without_a_reason_only_once_its_limit_is_recorded(world, kw):
    application = approved(world, photovoltaics(25), export_limit_kw=kw)
    assert "The export limit that was set is not recorded" in close(world, application)["text"][0]
    assert record(world, application, "export_limit", str(kw)) == {}
    assert f"Set to: {kw} kW Met" in text_of(page_of(world, world.installer, application)).replace(" :", ":")
    assert close(world, application) == {}
    assert application.status == "closed"


@pytest.mark.parametrize("kw", [19, 0])
def test_a_limit_that_is_set_too_high_is_mailed_and_needs_a_reason(world, mailoutbox, kw):
    application = approved(world, photovoltaics(25), export_limit_kw=kw)
    assert record(world, application, "export_limit", "20", confirmed="on") == {}
    world.work()
    assert f"at most {kw}\N{NO-BREAK SPACE}kW" in mailoutbox[-1].body
    assert "Correct the setting" in page_of(world, world.installer, application)
    assert "Have the setting corrected" in page_of(world, world.engineer, application)
    assert "misses its value" in close(world, application)["text"][0]
    assert close(world, application, text="Demo reason") == {}


def test_a_limit_in_watts_is_doubted(world):
    application = approved(world, photovoltaics(25), export_limit_kw=19)
    assert "far from the prescribed value" in record(world, application, "export_limit", "19000")["value"][0]


@pytest.mark.parametrize(("typed", "holds"), [("0,95", True), ("1", False), ("0.9", False)])
def test_only_the_prescribed_power_factor_holds(world, typed, holds):
    application = approved(world, photovoltaics(10, cos_phi=0.95))
    assert record(world, application, "cos_phi", typed) == {}
    assert standing_approval(application).measurements.get().holds is holds


def test_a_power_factor_in_per_cent_is_refused(world):
    application = approved(world, photovoltaics(10, cos_phi=0.95))
    assert "at most 1" in record(world, application, "cos_phi", "95", confirmed="on")["value"][0]


def test_the_next_step_offers_to_close_only_once_the_setting_is_recorded(world):
    application = approved(world, photovoltaics(25), export_limit_kw=19)

    def offered():
        step = world.client(world.engineer).get(application.get_absolute_url()).context["next_step"]
        return step.buttons[-1].label

    assert offered() == "Record a setting…"
    record(world, application, "export_limit", "19")
    assert offered() == "Close the case…"
