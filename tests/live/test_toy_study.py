"""A new study needs one engine package, one app package and one line in each table, and nothing else."""

import io
import re
import shutil
from pathlib import Path

import pytest
from pypdf import PdfReader

from engine.wording import unbroken
from tests.apps.api.bodies import ADDRESS
from tests.apps.support import form_values, pdf_text
from tests.live.instance import running, wait_for
from tests.live.visitor import Crm, Visitor
from tests.support.cases import figure_4_1

pytestmark = pytest.mark.live

ROOT = Path(__file__).parents[2]
SECRET = "47.1"  # the operator's reserve of 47.11 kW, however it is rounded


def project_with_the_toy(folder):
    for name in ("apps", "config", "engine", "locale", "static", "templates"):
        shutil.copytree(ROOT / name, folder / name)
    shutil.copytree(ROOT / "tests/toy_study/engine_package", folder / "engine/toy")
    shutil.copytree(ROOT / "tests/toy_study/app_package", folder / "apps/studies/toy")
    add_to_table(folder / "engine/studies.py", '"toy": "engine.toy",')
    add_to_table(folder / "apps/studies/table.py", '"toy": "apps.studies.toy",')
    return folder


def add_to_table(path, line):
    path.write_text(path.read_text().replace("\n}\n", f"\n    {line}\n}}\n", 1))


class People:
    def __init__(self, instance):
        self.installer, self.engineer = Visitor(instance, "installer"), Visitor(instance, "engineer")
        self.company, self.operator = (
            Crm(instance.url, self.installer.token()),
            Crm(instance.url, self.engineer.token()),
        )

    def submit(self, **parts):
        return self.company("applications/", {"customer": ADDRESS, "installation": ADDRESS, **parts})["id"]

    def assessed(self, number):
        return wait_for(lambda: (found := self.operator(f"applications/{number}/"))["verdict"] and found)

    def decide(self, number, outcome, **more):
        """Gives the letter."""
        seen = self.assessed(number)["assessment_id"]
        self.operator(f"applications/{number}/decide/", {"assessment_id": seen, "outcome": outcome, **more})
        return self.company.letter(number)


@pytest.fixture(scope="module")
def people(tmp_path_factory):
    project = project_with_the_toy(tmp_path_factory.mktemp("project"))
    with running(tmp_path_factory.mktemp("toy"), PYTHONPATH=str(project)) as instance:
        yield People(instance)


@pytest.fixture(scope="module")
def too_much(people):
    """An application whose demand does not fit."""
    return people.assessed(people.submit(demand={"power_kw": 60}))


def everything_in(pdf):
    attachments = PdfReader(io.BytesIO(pdf)).attachments
    assert set(attachments) == {"installation.json", "findings.json"}
    return " ".join([pdf_text(pdf), *(content.decode() for (content,) in attachments.values())])


def test_the_api_gives_the_operator_the_whole_result(people, too_much):
    assessment = people.operator(f"assessments/{too_much['assessment_id']}/")
    assert too_much["demand"] == {"power_kw": 60}
    assert too_much["verdict"] == "fail"
    assert assessment["toy"]["case"]["reserve_kw"] == 47.11
    assert assessment["toy"]["report"]["message"] == "The reserve is 47.11 kW."
    assert assessment["ripple"] is None


def test_the_api_gives_the_applicant_only_the_results(people, too_much):
    result = people.company(f"assessments/{too_much['assessment_id']}/")["toy"]
    assert result["case"] == {"kind": "toy"}
    assert [each["message"] for each in result["report"]["findings"]] == ["Toy reserve: Fail."]
    assert SECRET not in str(result)


def test_the_page_shows_the_figures_to_the_engineer_alone(people, too_much):
    address = f"/applications/{too_much['id']}/"
    applicants_page = people.installer.get(address).text
    engineers_page = people.engineer.get(address).text
    assert unbroken("The reserve is 47.11 kW.") in engineers_page
    assert unbroken("Take only 10 kW.") in engineers_page
    assert "/toy_smaller_demand/" not in engineers_page
    assert people.engineer.get(f"{address}toy-case.json").json()["reserve_kw"] == 47.11
    assert "Toy reserve: Fail." in applicants_page
    assert SECRET not in applicants_page


def test_the_letter_has_its_annex_and_discloses_nothing(people):
    number = people.submit(demand={"power_kw": 60})
    letter = everything_in(people.decide(number, "rejected"))
    assert "Review of a toy demand" in letter
    assert f"Annex to {people.assessed(number)['reference']}: Toy study" in letter
    assert "Toy reserve Toy rules, 1" in letter
    assert SECRET not in letter


def test_a_remedy_that_is_not_disclosed_reaches_neither_a_letter_nor_a_revision(people, too_much):
    number, seen = too_much["id"], too_much["assessment_id"]
    condition = {"assessment_id": seen, "kind": "toy_smaller_demand"}
    address = f"{people.operator.url}applications/{number}/make-condition/"
    assert people.operator.session.post(address, json=condition).status_code == 422
    assert people.installer.post(f"/applications/{number}/remedy/{seen}/toy_smaller_demand/", {}).ok
    assert people.assessed(number)["demand"] == {"power_kw": 60}


def test_beside_another_study_the_worse_verdict_counts_and_each_has_its_annex(people):
    point = people.company("connection-points/")["results"][0]
    plant = figure_4_1(14)["installation"]
    number = people.submit(demand={"power_kw": 60}, description=plant, connection_point_id=point["id"])
    application = people.assessed(number)
    assert application["verdict"] == "fail"
    assert (
        people.operator(f"assessments/{application['assessment_id']}/")["ripple"]["report"]["verdict"]
        != "fail"
    )
    letter = everything_in(people.decide(number, "rejected"))
    assert "Grid connection: review of ripple control and a toy demand" in letter
    assert f"Annex to {application['reference']}: ripple control" in letter
    assert f"Annex to {application['reference']}: Toy study" in letter


def test_the_form_offers_it_checks_it_and_submits_it(people):
    typed = form_values(people.installer.get("/applications/new/").text)
    typed |= {f"{party}-{name}": value for party in ("customer", "site") for name, value in ADDRESS.items()}
    typed |= {"subject": "toy", "demand-power_kw": "-1"}
    assert "out of range" in people.installer.post("/applications/new/", typed).text
    sent = people.installer.post("/applications/new/", typed | {"demand-power_kw": "20,5"})
    application = people.assessed(re.search(r"/applications/(\d+)/", sent.url)[1])
    assert application["demand"] == {"power_kw": 20.5}
    assert application["verdict"] == "pass"


def test_a_faulty_document_is_refused_at_its_field(people):
    body = {"customer": ADDRESS, "installation": ADDRESS, "demand": {"power_kw": -1}}
    refusal = people.company.session.post(f"{people.company.url}applications/", json=body).json()
    assert [each["pointer"] for each in refusal["errors"]] == ["/demand/power_kw"]
