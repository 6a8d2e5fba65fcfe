"""A pipe's data and a layered soil on their way in: through the form, the API and later revisions."""

import re
from html import unescape

import pytest
from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.utils import timezone

from apps.accounts.models import Role
from apps.applications.changes import changes
from apps.applications.models import Application
from apps.applications.selectors import latest_revision
from apps.assessments.selectors import latest_assessment
from apps.assessments.services import revise_part
from apps.case_forms.documents import DocumentForm
from apps.core.language import speaking
from apps.studies.answers import steps_of
from apps.studies.interference.fields import special_words
from apps.studies.interference.gaps import gap_at
from apps.studies.interference.part import LINES
from apps.studies.interference.pipe_fields import pipe_field
from apps.studies.interference.summary import target_facts
from engine import parse_case
from engine.interference.face import Pipe
from tests.apps.api.bodies import ADDRESS, pointers
from tests.apps.pages.apply.test_apply import send
from tests.apps.support import form_values, letter_text, posted
from tests.support.studies import diagram, fault, overhead, pipeline, section, study

NEW = "/applications/new/"
LINE = {
    "subject": "interference",
    "node": ["s:source:sources", "f:fault:s"],
    **{"s-type": "overhead_line", "s-frequency_hz": "50", "s-neutral": "low_impedance"},
    **{"s-sections": "100; 100; 20", "f-duration_s": "0,2", "f-current_ka": "10"},
}
PIPELINE = {
    **LINE,
    "target-type": "pipeline",
    **{"pipe-diameter_mm": "610", "pipe-coating_ohm_m2": "100 000"},
    **{"pipe-start": "insulated", "pipe-end": "continues"},
    **{"pipe-earths": "0; 2\n12,5; 4,5", "pipe-joints_km": "2,5; 4"},
}
SECOND_LINE = {
    "node": [*LINE["node"], "t:source:sources"],
    **{"t-type": "railway", "t-frequency_hz": "16,7", "t-sections": "50; 50; 1"},
}
TYPED_LAYERS = {"layers-top_ohm_m": "50", "layers-top_thickness_m": "100", "layers-bottom_ohm_m": "3000"}
LAYERS = {"top_ohm_m": 50, "top_thickness_m": 100, "bottom_ohm_m": 3000}
LIMITS = ("fault_limit_v", "normal_limit_v", "corrosion_limit_v")


def filled(values):
    data = QueryDict(mutable=True)
    for name, value in values.items():
        data.setlist(name, value if isinstance(value, list) else [value])
    return DocumentForm(LINES.layout, data)


def accepted(form):
    document = LINES.typed_in(form)
    assert form.check(document), form.marked_inputs
    return document


def beside_a_line(target, **fields):
    return study(overhead(section(100, km=20), fault=fault(10)), target=target, **fields)


def without_limits(target):
    return {name: value for name, value in target.items() if name not in LIMITS}


def test_the_form_becomes_the_pipe_and_the_layers(world):
    typed = PIPELINE | TYPED_LAYERS | {"pipe-coating_mm": "2,5", "protection-pipe_earth_ohm": "1,5"}
    assert send(world, **typed).status_code == 302
    document = latest_revision(Application.objects.get()).parts["interference"]
    assert document["target"]["pipe"] == {
        **{"diameter_mm": 610, "coating_ohm_m2": 100_000, "start": "insulated", "end": "continues"},
        "earths": [{"at_km": 0, "earth_ohm": 2}, {"at_km": 12.5, "earth_ohm": 4.5}],
        "joints_km": [2.5, 4],
        "coating_mm": 2.5,
    }
    assert document["soil_layers"] == LAYERS
    assert document["protection"] == {"pipe_earth_ohm": 1.5}


def test_the_form_has_an_input_for_every_field_of_a_pipe():
    assert set(filled({}).fields["pipe"].fields) == set(Pipe.model_fields)


@pytest.mark.parametrize("kind", ["pipeline", "telecom"])
def test_the_pipe_and_the_layers_may_be_left_empty(kind):
    document = accepted(filled(LINE | {"target-type": kind, "pipe-start": "", "pipe-earths": " \r\n"}))
    assert document["target"] == {"type": kind}
    assert "soil_layers" not in document


@pytest.mark.parametrize(
    ("text", "joints_km"),
    [
        ("2,5", [2.5]),
        ("2,5; 4", [2.5, 4]),
        ("2.5;4;", [2.5, 4]),
        ("km 2,5; km 14", [2.5, 14]),
        ("4; 12,350 km", [4, 12.35]),
    ],
)
def test_a_comma_in_a_list_of_joints_is_a_decimal_sign(text, joints_km):
    document = accepted(filled(PIPELINE | {"pipe-joints_km": text}))
    assert document["target"]["pipe"]["joints_km"] == joints_km


@pytest.mark.parametrize("text", ["2, 5", "2 5", "2, 5; 4", "2,5,7", "2+005", "2 x 5", "10,15", "1.250"])
def test_joints_that_could_be_misread_are_asked_about(text):
    form = filled(PIPELINE | {"pipe-joints_km": text})
    assert not form.check(LINES.typed_in(form))
    assert [each.anchor for each in form.marked_inputs] == ["at-target-pipe-joints_km"]


REFUSALS = [
    ({"pipe-earths": "1; 2\n25; 2"}, "pipe-earths", "Pipe, Earthing points", "Row 2: The pipe is 20 km long"),
    ({"pipe-earths": "2,505; 2"}, "pipe-earths", "Pipe, Earthing points", "within 10 m"),
    ({"pipe-earths": "1; 0"}, "pipe-earths", "Pipe, Earthing points", "Row 1: 0 is out of range"),
    ({"pipe-earths": "2,5"}, "pipe-earths", "Pipe, Earthing points", "Write it like this"),
    ({"pipe-joints_km": "4; 2500"}, "pipe-joints_km", "Pipe, Insulating joints", "km 2500 lies beyond"),
    ({"pipe-coating_ohm_m2": "0"}, "pipe-coating_ohm_m2", "coating resistance", "out of range"),
    ({"pipe-coating_ohm_m2": "100.000"}, "pipe-coating_ohm_m2", "coating resistance", "Write 100000"),
    ({"pipe-coating_ohm_m2": "100,000"}, "pipe-coating_ohm_m2", "coating resistance", "Write 100000"),
    ({"pipe-coating_ohm_m2": "100 kΩ·m²"}, "pipe-coating_ohm_m2", "coating resistance", "not a number"),
    ({"pipe-diameter_mm": "0,6"}, "pipe-diameter_mm", "Pipe, Outer diameter", "write 600"),
    ({"pipe-end": ""}, "pipe-end", "At its end the pipe", "required"),
    ({"target-type": "telecom"}, "pipe-diameter_mm", "Pipe, Outer diameter", "target is a telecom line"),
    ({"screening-sheath": "lead"}, "screening-sheath", "Reduction factors, Sheath", "no sheath"),
    ({"s-sections": "100; 100; 20; 1; 0,5"}, "s-sections", "S1, Sections", "Row 1: A pipe has no sheath"),
    ({"f-measured_v": "9", "f-measured_at_a": "5"}, "f-measured_v", "S1, Fault, Measured", "cannot be used"),
    (SECOND_LINE, "t-sections", "S2, Sections", "only one source"),
    ({"layers-top_ohm_m": "50", "layers-bottom_ohm_m": "9"}, "layers-top_thickness_m", "layers", "required"),
    (TYPED_LAYERS | {"study-soil_ohm_m": "loam"}, "layers-top_ohm_m", "two layers", "in only one way"),
    (TYPED_LAYERS | {"screening-environment": "suburb"}, "screening-environment", "Environment", "layers"),
]


@pytest.mark.parametrize(("change", "name", "label", "message"), REFUSALS)
def test_a_refusal_stands_at_its_input_and_in_the_summary(world, change, name, label, message):
    typed = PIPELINE | change
    page = unescape(send(world, **typed).text).replace("\N{NO-BREAK SPACE}", " ")
    assert message in page.split(f'id="id_{name}_error"')[1].split("</ul>")[0]
    summary = page.split("marked-inputs")[1].split("</ul>")[0]
    ((anchor, words),) = re.findall(r'<a href="#(.*?)">(.*?)</a>', summary)
    assert label in words
    assert f'name="{name}"' in page.split(f'id="{anchor}"')[1].split('class="field ')[0]
    kept = {name: "".join(values).strip() for name, values in form_values(page).items()}
    lost = [name for name, value in typed.items() if name != "node" and kept.get(name, "") != value]
    assert lost == []
    assert not Application.objects.exists()


def test_only_empty_inputs_can_be_hidden_as_being_for_the_other_kind_of_line(world):
    def is_marked(page, attribute):
        return "data-only-for" in re.search(rf"<[^<>]*\b{attribute}[^<>]*>", page)[0]

    inputs = ('id="at-target-pipe"', 'name="protection-cores"', 'name="screening-sheath"')
    blank = world.client(world.installer).get(NEW).text
    assert [is_marked(blank, each) for each in inputs] == [True, True, True]
    typed = {"pipe-coating_mm": "4", "protection-cores": "40", "screening-sheath-number": "0,5"}
    refused = send(world, **LINE | typed | {"target-type": "telecom"}).text
    assert [is_marked(refused, each) for each in inputs] == [False, False, False]


@pytest.mark.parametrize("language", ["en", "de"])
@pytest.mark.parametrize("joints_km", [[], [12.35], [1.125], [1.125, 2.5, 12.345]])
def test_a_stored_pipe_goes_through_the_form_unchanged(language, joints_km):
    materials = {"coating_mm": 2.125, "steel_ohm_mm2_per_m": 0.125, "steel_permeability": 1.125}
    target = pipeline((0, 1.125), (1.625, 2), joints_km=joints_km, end="continues", **materials)
    layers = LAYERS | {"top_thickness_m": 1.125}
    document = beside_a_line(target, soil_layers=layers, protection={"pipe_earth_ohm": 1.125})
    with speaking(language):
        again = accepted(DocumentForm.showing(LINES.engineers_layout, document))
    assert again["target"] == target
    assert parse_case(again) == parse_case(document)


def test_only_an_engineer_sets_the_limit_against_corrosion_and_it_stays(world):
    def limit_v():
        return latest_revision(application).parts["interference"]["target"].get("corrosion_limit_v")

    installer, engineer = world.client(world.installer), world.client(world.engineer)
    send(world, **PIPELINE | {"limits-corrosion_limit_v": "99", "more-corrosion_limit_v": "99"})
    application = Application.objects.get()
    assert limit_v() is None

    address = f"/revisions/{latest_revision(application).pk}/study/"
    page = engineer.get(address).text
    assert "Unconfirmed hints" in page
    values = form_values(page)
    assert [name for name in values if name.startswith("limits-")] == []  # a hint is no default
    engineer.post(address, values | {"limits-corrosion_limit_v": "15"})
    assert limit_v() == 15

    address = f"/applications/{application.pk}/revise/"
    page = installer.get(address).text
    assert "corrosion_limit_v" not in page
    installer.post(address, form_values(page) | {"pipe-diameter_mm": "508", "limits-corrosion_limit_v": "99"})
    assert application.revisions.count() == 3
    assert limit_v() == 15


def test_the_api_takes_and_returns_a_pipe_but_its_limits_only_from_the_operator(world):
    company, operator = world.api(world.installer), world.api(world.engineer)
    target = pipeline((0, 2), joints_km=[2.5], steel_permeability=200)
    more = {"soil_layers": LAYERS, "protection": {"pipe_earth_ohm": 1.5}}
    limited, plain = beside_a_line(target, **more), beside_a_line(without_limits(target), **more)
    parties = {"customer": ADDRESS, "installation": ADDRESS}
    refused = company.post("applications/", parties | {"interference": limited})
    assert pointers(refused) == sorted(f"/interference/target/{name}" for name in LIMITS)

    address = company.post("applications/", parties | {"interference": plain})["Location"]
    assert parse_case(company.get(address).json()["interference"]) == parse_case(plain)
    operator.post(address + "submit/", {"interference": limited})
    revised = company.post(address + "submit/", {"interference": plain | {"method": "integral"}}).json()
    assert revised["interference"]["target"] == target

    beyond = beside_a_line(pipeline((25, 2), joints_km=[1, 30]))
    assert pointers(operator.post(address + "submit/", {"interference": beyond})) == [
        "/interference/target/pipe/earths/0/at_km",
        "/interference/target/pipe/joints_km/1",
    ]


@pytest.mark.parametrize(("seconds", "limit_v"), [(0.1, 1000), (0.2, 1000), (5, None)])
def test_the_limit_in_a_fault_lapses_when_an_applicant_lengthens_the_fault(world, seconds, limit_v):
    def lasting(duration_s, target):
        return {"interference": study(overhead(section(100), fault=fault(1, duration_s)), target=target)}

    company, operator = world.api(world.installer), world.api(world.engineer)
    parties = {"customer": ADDRESS, "installation": ADDRESS}
    address = company.post("applications/", parties | lasting(0.2, without_limits(pipeline())))["Location"]
    operator.post(address + "submit/", lasting(0.2, pipeline()))
    revised = company.post(address + "submit/", lasting(seconds, pipeline(diameter_mm=500))).json()
    assert revised["interference"]["target"].get("fault_limit_v") == limit_v
    assert revised["interference"]["target"]["normal_limit_v"] == 60


def test_earths_under_swapped_headings_are_refused():
    field = pipe_field("earths", {})
    assert field.clean("Place (km)\tOhm\n2\t5") == [{"at_km": 2, "earth_ohm": 5}]
    with pytest.raises(ValidationError, match="Put km first"):
        field.clean("R in Ω\tkm\n2\t5")


def test_a_reversed_route_reads_differently_among_the_changes():
    route = [[15, 48], [15, 48.1]]
    assert special_words("route", route) == "11.12 km from 48° N, 15° E to 48.1° N, 15° E"
    assert special_words("route", route[::-1]) == "11.12 km from 48.1° N, 15° E to 48° N, 15° E"


def test_a_remedy_keeps_the_limits_and_reaches_the_api_the_form_and_the_letter(world):
    application = world.assessed(study=beside_a_line(without_limits(pipeline())))
    limited = study(overhead(section(100, km=20), fault=fault(2)), target=pipeline())
    revise_part(application, LINES, limited, user=world.engineer, now=timezone.now())
    world.work()
    failed = latest_assessment(application)
    report = world.api(world.engineer).get(f"assessments/{failed.pk}/").json()["interference"]["report"]
    assert report["curves"]["pipe"]["fault"]["limit_v"] == 1000
    (measure,) = (each for each in report["protection"] if each["kind"] == "earthing_points")

    installer = world.client(world.installer)
    installer.post(f"{application.get_absolute_url()}remedy/{failed.pk}/earthing_points/")
    world.work()
    target = latest_revision(application).parts["interference"]["target"]
    assert [target[name] for name in LIMITS] == [1000, 60, 15]
    assert sorted(each["at_km"] for each in target["pipe"]["earths"]) == sorted(measure["at_km"])
    values = form_values(installer.get(f"/applications/{application.pk}/revise/").text)
    assert accepted(filled(values))["target"]["pipe"] == target["pipe"]
    decision = world.decide(application, "rejected", reason="Demo reason")
    assert "Earthing points: km " in letter_text(decision)


def test_the_facts_say_the_pipe_and_the_layers_in_words():
    target = without_limits(pipeline((0, 2), (12.5, 4.5), joints_km=[2.5, 4], end="continues", coating_mm=2))
    assert target_facts(beside_a_line(target, soil_layers=LAYERS)) == [
        "Kind of line: Pipeline.",
        "Outer diameter: 600 mm. Specific coating resistance: 100000 Ω·m². At its start the pipe: ends in an "
        "insulating joint. At its end the pipe: goes on. Thickness of the coating: 2 mm.",
        "Earthing points: km 0 (2 Ω); km 12.5 (4.5 Ω).",
        "Insulating joints: km 2.5; km 4.",
        "Resistivity of the top layer: 50 Ω·m. Thickness of the top layer: 100 m. Resistivity below it: "
        "3000 Ω·m.",
    ]


def test_two_revisions_are_compared_in_words(world):
    application = world.submit(study=beside_a_line(without_limits(pipeline((0, 2)))))
    first = latest_revision(application)
    target = pipeline((0, 2), (20, 3), joints_km=[2.5], end="continues")
    revised = beside_a_line(without_limits(target), soil_layers=LAYERS)
    revise_part(application, LINES, revised, user=world.installer, now=timezone.now())
    assert changes(first, latest_revision(application))[:4] == [
        ("Pipe: At its end the pipe", "ends in an insulating joint", "goes on"),
        ("Pipe: Earthing points", "km 0 (2 Ω)", "km 0 (2 Ω); km 20 (3 Ω)"),
        ("Pipe: Insulating joints", "", "km 2.5"),
        ("Soil in two layers: Resistivity of the top layer", "", "50\N{NO-BREAK SPACE}Ω·m"),
    ]


@pytest.mark.parametrize(
    ("path", "short_circuit", "question"),
    [
        ("target.pipe", fault(), "give the pipe's data"),
        ("target.pipe.coating_ohm_m2", fault(), "not kΩ·m²"),
        ("target.length_km", fault(), "whole length"),
        ("target.route", fault(), "routes of both lines"),
        ("sources[0].sections", fault(), "lengths differ"),
        ("sources[0].fault", None, "for the fault current, and for how long"),
        ("sources[0].fault", fault(), "diagrams of the fault current"),
        ("sources[0].fault", fault(None, from_end=diagram((0, 2), (1, 9))), "cover the whole approach"),
    ],
)
def test_the_applicant_is_asked_for_what_a_pipe_lacks(path, short_circuit, question):
    case = study(overhead(section(100), fault=short_circuit), target=pipeline())
    gap = gap_at(steps_of(path), case, revision_id=1)
    assert gap.giver == Role.INSTALLER
    assert question in gap.question


def test_a_pipeline_without_its_data_links_to_their_inputs(world):
    application = world.assessed(study=beside_a_line({"type": "pipeline"}))
    limited = study(overhead(section(100, km=20), fault=fault(0.3)), target=pipeline(target={"pipe": None}))
    revise_part(application, LINES, limited, user=world.engineer, now=timezone.now())
    world.work()
    installer, address = world.client(world.installer), f"/applications/{application.pk}/revise/"
    assert f"{address}#at-target-pipe" in installer.get(application.get_absolute_url()).text
    assert 'id="at-target-pipe"' in installer.get(address).text


def test_the_example_of_a_pipeline_is_checked_with_its_data_on_show(world):
    client = world.client(world.installer)
    chosen = posted(world, subject="interference", plant="pipeline_beside_line")
    values = form_values(client.post(NEW, chosen, follow=True).text)
    address = client.post(NEW, values | {"precheck": ""})["Location"]
    world.work()
    precheck = client.get(address).text.split('id="precheck"')[1]
    assert 'class="verdict review"' in precheck  # the currents and the limits are still to be given
    assert "Name: Example: steel pipeline." in precheck
    assert "Outer diameter: 610 mm." in precheck
