"""The full editor holds all that the study needs of a plant."""

import pytest
from django.urls import reverse
from django.utils import timezone

from apps.applications.models import Application
from apps.applications.selectors import latest_revision
from apps.studies.capacity.services import turn_on
from tests.apps.studies.capacity.village import on_a_feed, page_of, text_of
from tests.apps.support import form_values, posted
from tests.support import cases

EQUIPMENT = cases.line(
    cases.inverter(8, cos_phi=0.95, filter_kvar=0),
    cases.generator(5, cos_phi=0.9, start_ratio=1.5),
    cases.motor(4, cos_phi=0.8, start_ratio=3, start_cos_phi=0.4),
    cases.load(9, step_kw=2),
    km=0.05,
    max_current_a=63,
)
WORKSHOP = cases.case(EQUIPMENT, kva=13, kv=0.4, emissions=[], export_limit_kw=0, import_limit_kw=12)


@pytest.fixture
def application(world):
    on_a_feed(world)
    return world.assessed(WORKSHOP)


def revised(world, application, changes):
    client = world.client(world.installer)
    form = client.get(f"/applications/{application.pk}/revise/")
    client.post(form.context["address"], form_values(form.text) | changes)
    world.work()
    return latest_revision(application)


def test_each_field_survives_a_revision(world, application):
    revision = revised(world, application, {"site-name": "Demo New"})
    assert revision.number == 2
    assert revision.parts["description"] == WORKSHOP["installation"]


def test_the_diagram_and_the_outline_show_them(world, application):
    text = text_of(page_of(world, world.installer, application))
    in_the_diagram = [
        "Export limit 0 kW, Import limit 12 kW",
        "Imax 63 A",
        "starts at cos φ 0.4",
        "cos φ 0.8",
    ]
    in_the_outline = [
        "Export limit 0 kW Import limit 12 kW",
        "8 kVA, cos φ 0.95",
        "9 kW, steps of up to 2 kW",
    ]
    assert [each for each in (*in_the_diagram, *in_the_outline) if each not in text] == []


def test_the_timeline_lists_a_changed_limit(world, application):
    revised(world, application, {"installation-export_limit_kw": "4,5", "installation-import_limit_kw": ""})
    text = text_of(page_of(world, world.engineer, application))
    assert "Export limit 0 kW → 4.5 kW" in text
    assert "Import limit 12 kW → –" in text


def test_the_diagram_follows_a_limit_while_it_is_typed(world):
    typed = posted(world, installation__export_limit_kw="250")
    drawn = world.client(world.installer).post(reverse("diagram"), typed)
    assert "Export limit 250 kW" in text_of(drawn.text)


def test_the_receipt_names_the_study_only_where_it_is_made(world):
    client = world.client(world.installer)
    while_off = client.post("/applications/new/", posted(world), follow=True)
    turn_on(world.area, grid={}, user=world.administrator, now=timezone.now())
    while_on = client.post("/applications/new/", posted(world, token="other"), follow=True)
    assert Application.objects.count() == 2
    assert "Grid capacity" not in while_off.text
    assert "Ripple control Grid capacity" in text_of(while_on.text)
