"""Applicants see their own figures, and never another bus or plant."""

import io

import pytest
from django.urls import reverse
from django.utils import timezone
from pypdf import PdfReader

from apps.applications.models import Application
from apps.applications.workflow import ConflictError
from apps.assessments.disclosure import applicants_view
from apps.assessments.selectors import latest_assessment
from apps.assessments.services import apply_remedy
from apps.letters.models import Letter
from engine import assess, parse_case
from tests.apps.studies.capacity.village import (
    checked,
    house,
    in_a_network,
    page_of,
    photovoltaics,
    text_of,
    ticked,
    typed_house,
    wallbox,
)
from tests.apps.support import pdf_text
from tests.support import cases

OF_THE_WHOLE_GRID = (
    "voltage_rise",
    "highest_voltage",
    "lowest_voltage",
    "line_loading",
    "transformer_loading",
)
# The neighbour's name and rating, and the figures in the network's file and the area's settings.
MARKED = ["SECRET", "6.543", "137.31", "12.34", "17.77", "1.93 ", "supply_swing"]


@pytest.fixture
def application(world):
    """A house that fails behind an approved neighbour."""
    in_a_network(world)
    world.approved(house(photovoltaics(6.543, name="SECRET neighbour")), token="neighbour")
    Application.objects.update(company=world.rival.company)
    return world.assessed(house(photovoltaics(18), wallbox(11)))


def report_on(application):
    return latest_assessment(application).report_of("capacity")


def secrets_of(application):
    """What is marked, and each figure of another place as an engineer reads it."""
    of_others = [each for each in report_on(application).findings if each.id in OF_THE_WHOLE_GRID]
    assert len(of_others) == len(OF_THE_WHOLE_GRID)
    sentences = [each.wording.render() for each in of_others]
    shown = [f" {each.wording.values['value']:g} %" for each in of_others]
    stored = [repr(step.value)[:8] for each in of_others for step in each.working]
    return [*MARKED, *sentences, *shown, *stored]


def leaks(application, *texts):
    spaced = " ".join(" ".join(texts).split())
    return [each for each in secrets_of(application) if each in spaced]


def test_an_engineer_gets_all_that_these_tests_look_for(world, application):
    client = world.client(world.engineer)
    files = [
        client.get(reverse(f"capacity-{name}", args=[application.pk])).text for name in ("case", "report")
    ]
    found = leaks(application, text_of(page_of(world, world.engineer, application)), *files)
    assert {"SECRET", "6.543", "supply_swing"} <= set(found)
    assert set(secrets_of(application)) - set(MARKED) <= set(found)


def test_the_page_gives_the_result_and_the_limit_and_nothing_else(world, application):
    page = page_of(world, world.installer, application)
    assert "Voltage rise through generation: the installation breaks the limit of 3 %." in text_of(page)
    assert "fit here" in page
    assert leaks(application, page, text_of(page)) == []
    assert "other_bus" not in page


def test_the_precheck_gives_nothing_away(world, application):
    typed = typed_house(world, ticked("photovoltaics", "18"), ticked("wallbox", "11"), step="precheck")
    page = checked(world, typed)
    polled = world.client(world.installer).get(reverse("precheck", args=[page.context["precheck"].pk]))
    assert "Limit the feed-in" in polled.text
    assert leaks(application, page.text, text_of(page.text), polled.text) == []


def test_the_api_gives_nothing_away(world, application):
    answer = world.api(world.installer).get(f"assessments/{latest_assessment(application).pk}/")
    result = answer.json()["capacity"]
    assert set(result["case"]) == {"kind", "installation"}
    assert {tuple(each["case"]) for each in result["report"]["remedies"]} == {("kind", "installation")}
    assert leaks(application, answer.text) == []


@pytest.mark.parametrize("name", ["capacity-case", "capacity-report"])
def test_the_downloads_are_for_engineers(world, application, name):
    assert world.client(world.installer).get(reverse(name, args=[application.pk])).status_code == 403


@pytest.mark.parametrize("outcome", ["rejected", "approved"])
def test_the_letter_its_attachments_and_the_mails_give_nothing_away(world, application, mailoutbox, outcome):
    mailoutbox.clear()
    world.decide(application, outcome, reason="Demo reason")
    world.work()
    pdf = bytes(Letter.objects.latest("pk").pdf)
    attached = [files[0].decode() for files in PdfReader(io.BytesIO(pdf)).attachments.values()]
    assert ['"kind": "capacity"' in each for each in attached] == [True, True]
    assert mailoutbox != []
    assert (
        leaks(application, pdf_text(pdf), *attached, *(mail.subject + mail.body for mail in mailoutbox)) == []
    )


def test_the_drafted_questions_give_nothing_away(world, application):
    page = world.client(world.engineer).get(application.get_absolute_url())
    questions = page.context["offers"]["request_information"].form.initial["text"]
    assert "Limit the feed-in" in questions
    assert leaks(application, questions) == []


def test_another_bus_becomes_neither_a_revision_nor_a_condition(world, application):
    seen = latest_assessment(application)
    assert seen.remedy("other_bus_1") is not None
    with pytest.raises(ConflictError):
        apply_remedy(
            application, assessment_id=seen.pk, kind="other_bus_1", user=world.engineer, now=timezone.now()
        )
    world.client(world.engineer).post(
        reverse("make-condition", args=[application.pk, seen.pk, "other_bus_1"])
    )
    assert not seen.changed_plants.exists()


def test_where_only_another_bus_helps_the_applicant_reads_whom_to_ask(application):
    report = report_on(application)
    elsewhere = [each for each in report.remedies if each.kind.startswith("other_bus")]
    view = applicants_view(report.model_copy(update={"remedies": elsewhere}))
    assert view.remedies == []
    assert "Ask us whether the grid can be reinforced" in view.no_remedy.render()


def test_a_finding_that_is_not_listed_shows_only_its_result(application):
    report = report_on(application)
    findings = [each.model_copy(update={"id": "added_later"}) for each in report.findings]
    view = applicants_view(report.model_copy(update={"findings": findings}))
    assert {each.value for each in view.findings} == {None}


def test_an_estimate_is_the_applicants_own_figure_but_its_working_is_not():
    grid = {"nominal_kv": 0.4, "short_circuit_mva": 0.5, "impedance_angle_deg": 0}
    installation = {"contracted_kva": 20, "equipment": [cases.inverter(20)]}
    view = applicants_view(
        assess(parse_case({"kind": "capacity", "grid": grid, "installation": installation}))
    )
    rise = next(each for each in view.findings if each.id == "voltage_rise")
    assert rise.value == pytest.approx(100 * 20 / 500)
    assert rise.working == []
