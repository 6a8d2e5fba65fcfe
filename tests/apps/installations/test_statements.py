"""The form refuses a statement that the equipment contradicts, and a letter gets those that were used."""

import json
import zipfile
from pathlib import Path

import pytest
from django.http import QueryDict

from apps.applications.models import Application
from apps.assessments.models import Result
from apps.case_forms.documents import DocumentForm
from apps.core.language import speaking
from apps.installations.ratings import emissions, ratings
from apps.letters.annexes import statements_used
from apps.studies.interference.part import LINES
from apps.studies.lookup import study_of
from engine import Report
from tests.apps.support import posted
from tests.support.cases import bank, case, inverter, load, report_of
from tests.support.studies import overhead, section, study

NO_CONSUMPTION = "The plant feeds in and has no consumption of its own."


def house(*equipment):
    return case(*equipment, kva=22, kv=0.4, emissions=[], generation_only=True)


def test_the_portal_refuses_the_statement_at_its_box_and_names_the_load(world):
    data = posted(world, installation__generation_only="on")
    page = world.client(world.installer).post("/applications/new/", data).text
    error = page.split('id="id_installation-generation_only_error"')[1].split("</ul>")[0]
    assert "The equipment includes consumption: P1 Load." in error
    assert not Application.objects.exists()


def test_a_study_is_refused_at_the_box_of_the_source_that_contradicts_it():
    near = [{"to": "mast", "part": "earthed", "distance_m": 12}]
    clear = overhead(section(50, sheath=1), nothing_near=True)
    sources = clear, clear | {"clearances": near}
    form = DocumentForm(LINES.layout, DocumentForm.retyped(LINES.layout, QueryDict(), study(*sources)))
    assert not form.check(LINES.typed_in(form))
    assert [list(node.form.errors) for node in form.trees["sources"].nodes] == [[], ["nothing_near"]]


@pytest.mark.parametrize(
    ("document", "expected"),
    [
        (house(inverter(12)), [NO_CONSUMPTION]),
        (house(inverter(12), load(11)), []),
        (
            study(overhead(section(50)), overhead(section(50), nothing_near=True), target={"urban": True}),
            [
                "The affected line lies in a densely built area.",
                "No mast, rail or station of S2 is within the distances of TE 3, table 4.",
            ],
        ),
    ],
)
def test_each_statement_that_was_used_is_a_sentence(document, expected):
    assert statements_used(Result(study_of(document["kind"]), document, report_of(document))) == expected


def test_a_report_of_the_first_release_rests_on_no_statement_beside_its_loads():
    backup = zipfile.ZipFile(Path(__file__).parents[2] / "stored/1-first-tables.zip")
    rows = [json.loads(line) for line in backup.read("assessments.assessment.jsonl").splitlines()]
    row = next(each for each in rows if each["report"])
    row["case"]["installation"] |= {"generation_only": True, "extension_planned": True}
    stored = Result(study_of("ripple"), row["case"], Report.model_validate(row["report"]))
    assert statements_used(stored) == []


@pytest.mark.parametrize(
    ("language", "element", "expected"),
    [
        ("de", inverter(12, photovoltaic=True), "Photovoltaik"),
        ("de", {"type": "lighting", "power_kw": 8, "ballast": "series"}, "Drossel, Reihenkondensator"),
        ("cs", inverter(12, photovoltaic=True), "fotovoltaika"),
        ("en", bank([40], switching="sequential"), "one after another"),
    ],
)
def test_only_a_german_rating_keeps_its_capital(language, element, expected):
    with speaking(language):
        assert expected in ratings(element)


def test_emissions_that_are_declared_absent_do_not_read_as_not_stated():
    with speaking("de"):
        assert emissions({"emissions": []}) == ["laut Angabe keine"]
