import pytest
from django.utils import timezone

from apps.applications.models import Application, Revision
from apps.assessments.models import Assessment
from apps.pages.apply.forms import ApplicationForm, data_of
from apps.reviews import services
from engine.wording import unbroken
from tests.apps.support import at_once, posted
from tests.support import cases


def send(world, **changes):
    return world.client(world.installer).post("/applications/new/", posted(world, **changes))


def test_the_form_becomes_the_case(world):
    assert send(world).status_code == 302
    assert Assessment.objects.get().cases["ripple"] == cases.figure_4_1(7)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"t__uk_pct": "0,045"}, "If 4.5 % is meant"),
        ({"t__uk_pct": ""}, "required"),
        ({"t__secondary_kv": "400"}, "primary voltage of 20 kV"),
        ({"t__rated_kva": "1.000"}, "can mean two things"),
        ({"l__min_power_kw": "500"}, "must not exceed the full load"),
        ({"l__cos_phi": "good"}, "not a number"),
        ({"c__detuning_pct": "7; 14"}, "one value for each step"),
        ({"c__steps_kvar": "33 x 5"}, "At most 32"),
        ({"c__tuned_hz": "4 x 245"}, "not both"),
        ({"installation__contracted_kva": "0"}, "out of range"),
        ({"customer__name": "Demo\r\nBcc: other@demo.example"}, "line break"),
        ({"point": ""}, "Choose the connection point, or tick"),
    ],
)
def test_one_error_appears_at_its_field(world, change, message):
    page = send(world, **change).text
    (name,) = (name.replace("__", "-") for name in change)
    assert page.partition('data-part="2"')[0].count('class="errorlist"') == 1
    assert unbroken(message) in unbroken(page.split(f'id="id_{name}_error"')[1].split("</ul>")[0])
    assert 'value="0,75"' in page or name == "l-cos_phi"
    assert not Application.objects.exists()


def test_no_equipment_is_refused(world):
    assert "Give at least one entry" in send(world, node=[]).text


def test_too_much_equipment_is_refused_and_kept(world):
    loads = [f"e{number}:load:equipment" for number in range(501)]
    page = send(world, node=loads, e500__power_kw="123,4").text
    assert "at most 500 elements" in page
    assert 'value="123,4"' in page


@pytest.mark.parametrize(
    "node", [["a:teapot:equipment"], ["a:load:equipment", "b:load:a"], ["a:line:equipment"] * 2]
)
def test_a_malformed_tree_is_a_bad_request(world, node):
    assert send(world, node=node).status_code == 400


def test_a_closed_point_takes_no_application(world):
    world.area.points.update(is_open=False)
    assert 'id="id_point_error"' in send(world).text


def test_the_same_form_twice_is_one_application_but_a_changed_one_is_not_lost(world):
    first, again, changed = send(world), send(world), send(world, c__detuning_pct="14")
    assert first["Location"] == again["Location"] != changed["Location"]
    assert Assessment.objects.count() == 2
    assert [task for task, _arguments in world.messages].count("assessments.assess") == 2


def test_simultaneous_submissions_make_one_application(world):
    results = at_once(
        *[lambda: services.submit(world.submission(), user=world.installer, now=timezone.now())] * 6
    )
    assert results == [Application.objects.get()] * 6
    assert Assessment.objects.count() == 1


def test_a_copy_holds_every_type_of_element_unchanged(world):
    steps = cases.bank([12.5, 6.125], [7, 14], switching="fixed", name="Hall")
    harmonic_filter = {"type": "capacitor_bank", "steps_kvar": [50], "tuned_hz": [245]}
    machines = (
        cases.motor(30, count=2),
        cases.generator(50),
        cases.inverter(20, photovoltaic=True, filter_kvar=0),
    )
    below = (
        cases.blocking(steps, hz=183.333, mh=1.125),
        harmonic_filter,
        cases.load(9, min_power_kw=0),
        *machines,
        *cases.FURTHER_ELEMENTS,
    )
    application = world.submit(
        cases.case(cases.line(cases.transformer(*below)), many_motors=True, emissions=[])
    )
    assert (
        ApplicationForm(data_of(application)).submission().parts["description"]
        == Revision.objects.get().parts["description"]
    )
