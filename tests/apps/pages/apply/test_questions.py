import re

from apps.applications.models import Application, Draft
from apps.applications.selectors import latest_revision
from apps.assessments.models import Precheck
from apps.case_forms.paths import anchor_of
from tests.apps.support import form_values, posted
from tests.support import cases

NEW = "/applications/new/"
EMISSION = {"m-frequency_hz": "283", "m-current_a": "0,1"}
ENTRY = [{"frequency_hz": 283, "current_a": 0.1}]


def with_inverter(world, *more_nodes, **changes):
    nodes = ["t:transformer:equipment", "u:inverter:t", *more_nodes]
    return posted(world, node=nodes, u__rated_kva="30", **changes)


def faulty_inputs(response):
    plant = response.text.partition('data-part="2"')[0]
    return re.findall(r'class="errorlist" id="id_(\S+)_error"', plant)


def latest_plant():
    return latest_revision(Application.objects.latest("pk")).parts["description"]


def test_an_open_or_contradicted_question_stops_the_submission(world):
    client = world.client(world.installer)
    answered = {"u-has_filter": "no", "emissions-answer": "no"}
    listing = with_inverter(world, "m:emission:emissions", **EMISSION)
    forms = [
        (with_inverter(world), ["u-has_filter", "emissions-answer"]),
        (with_inverter(world) | answered | {"u-has_filter": "yes"}, ["u-filter_kvar"]),
        (with_inverter(world) | answered | {"u-has_filter": "perhaps"}, ["u-has_filter"]),
        (with_inverter(world) | answered | {"emissions-answer": "yes"}, ["emissions-answer"]),
        (listing | answered, ["emissions-answer"]),
        (listing | answered | {"emissions-answer": ""}, ["emissions-answer"]),
    ]
    for data, expected in forms:
        assert faulty_inputs(client.post(NEW, data)) == expected
    assert not Application.objects.exists()


def test_each_answer_reaches_the_case_and_comes_back_in_a_copy(world):
    client = world.client(world.installer)
    unknown = {"u-has_filter": "unknown", "u-filter_kvar": "2", "emissions-answer": "unknown"}
    no = {"u-has_filter": "no", "u-emissions_unknown": "True", "emissions-answer": "no"}
    yes = {"u-has_filter": "yes", "u-filter_kvar": "1,5", "emissions-answer": "yes", **EMISSION}
    forms = [
        (with_inverter(world, **unknown), {"filter_unknown": True, "emissions_unknown": True}, None),
        (with_inverter(world, **no), {"filter_kvar": 0}, []),
        (with_inverter(world, "m:emission:emissions", **yes), {"filter_kvar": 1.5}, ENTRY),
        # Drafts from before the questions were asked.
        (with_inverter(world, u__filter_kvar="0", emissions__none="on"), {"filter_kvar": 0}, []),
        (
            with_inverter(world, "m:emission:emissions", u__filter_kvar="2", **EMISSION),
            {"filter_kvar": 2},
            ENTRY,
        ),
    ]
    for number, (data, fields, emissions) in enumerate(forms):
        assert client.post(NEW, data | {"token": f"t{number}"})["Location"].endswith("/receipt/")
        plant = latest_plant()
        assert plant["equipment"][0]["equipment"] == [{"type": "inverter", "rated_kva": 30, **fields}]
        assert plant.get("emissions") == emissions
        copy = client.get(f"/applications/{Application.objects.latest('pk').pk}/copy/")
        assert client.post(NEW, form_values(copy.text)).status_code == 302
        assert latest_plant() == plant


def test_unknown_emissions_are_kept_without_a_converter(world):
    client = world.client(world.installer)
    drive = posted(world, node=["r:rectifier_load:equipment", "m:emission:emissions"], r__power_kw="9")
    client.post(NEW, drive | EMISSION | {"emissions-answer": "unknown"})
    plant = latest_plant()
    assert plant["emissions_unknown"] is True
    assert plant["emissions"] == ENTRY
    copy = client.get(f"/applications/{Application.objects.get().pk}/copy/")
    assert client.post(NEW, form_values(copy.text)).status_code == 302
    assert latest_plant() == plant


def test_neither_a_typical_plant_nor_a_silent_document_answers_for_the_installer(world):
    client = world.client(world.installer)
    silent = world.submit(cases.case(cases.transformer(cases.inverter(30))))
    typical = client.post(NEW, posted(world, plant="photovoltaics"), follow=True)
    for page in (typical, client.get(f"/applications/{silent.pk}/copy/")):
        assert faulty_inputs(page) == []
        assert len(faulty_inputs(client.post(NEW, form_values(page.text)))) == 2


def test_a_remedy_keeps_the_answers(world):
    client = world.client(world.installer)
    data = posted(world, u__rated_kva="5", u__has_filter="no", emissions__answer="no", precheck="")
    data["node"].append("u:inverter:t")
    address = client.post(NEW, data)["Location"]
    world.work()
    page = client.get(address).text
    assert page.index("Recommended remedy") < page.index("capacitors rated") < page.index("Other remedies")
    client.post(NEW, form_values(page) | {"remedy": "detuning"})
    world.work()
    assert Precheck.objects.get().verdict == "pass"


def test_the_example_of_a_study_is_valid_and_says_that_it_is_one(world):
    client = world.client(world.installer)
    chosen = posted(world, subject="interference", plant="cable_beside_line")
    values = form_values(client.post(NEW, chosen, follow=True).text)
    assert "Induced voltages" in client.post(NEW, values, follow=True).text
    world.work()
    application = Application.objects.get()
    assert latest_revision(application).parts["interference"]["target"]["name"].startswith("Example")
    assert application.verdict == "review"  # the fault current is still to be given
    assert not Draft.objects.exists()


def test_the_point_can_be_left_to_an_engineer(world):
    world.client(world.installer).post(NEW, posted(world, point_unknown="on"))
    assert Application.objects.get().point is None


def test_each_input_has_the_anchor_of_its_place_in_the_case(world):
    page = world.client(world.installer).post(NEW, posted(world, point="")).text
    inputs = {
        "installation.contracted_kva": "installation-contracted_kva",
        "installation.equipment[0].equipment[1].detuning_pct": "c-detuning_pct",
        "installation.emissions": "emissions-answer",
    }
    for path, name in inputs.items():
        assert re.search(rf'id="{anchor_of(path)}".*?name="([^"]+)"', page, re.S)[1] == name
