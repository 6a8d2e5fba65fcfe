"""What a case's page says first, for each reader and each way in which a case can stand."""

import re
from dataclasses import replace
from html import unescape

import pytest
from django.utils import timezone
from django.utils.html import strip_tags

from apps.assessments.models import Assessment, ChangedPlant
from apps.assessments.selectors import latest_assessment
from apps.devices.models import DeviceType
from apps.reviews import services
from tests.support import cases, studies

pytestmark = pytest.mark.usefixtures("without_typesetting")

FAILING_LINES = studies.study(studies.overhead(studies.section(50, km=3), fault=studies.fault(8)))


class Page:
    """An application's page as one user gets it."""

    def __init__(self, world, user, application, language="en"):
        response = world.client(user).get(
            application.get_absolute_url(), headers={"accept-language": language}
        )
        self.html, self.context = response.text, response.context

    def markup(self, element_id):
        """From the element with this id to the first end tag of its kind."""
        found = re.search(
            rf'<(\w+) [^>]*\bid="{element_id}".*?</\1>|<(\w+) id="{element_id}".*?</\2>', self.html, re.S
        )
        return found[0] if found else ""

    def text(self, element_id):
        return words_of(self.markup(element_id))

    @property
    def unfolded(self):
        """The markup without what is inside a closed fold."""
        shown, closed = [], []
        for piece in re.split(r"(<details\b[^>]*>|</details>)", self.html):
            if piece.startswith("<details"):
                closed.append(" open" not in piece)
            elif piece == "</details>":
                closed.pop()
            elif not any(closed):
                shown.append(piece)
        return "".join(shown)

    @property
    def main_button(self):
        return self.context["next_step"].buttons[0]

    @property
    def questions(self):
        return self.context["offers"]["request_information"].form.initial["text"]


def words_of(markup):
    return " ".join(unescape(strip_tags(markup)).split())


def house(**inverter):
    photovoltaics = cases.inverter(9.8, appliance="photovoltaics", photovoltaic=True, **inverter)
    return cases.case(photovoltaics, cases.load(11, appliance="wallbox"), kva=14, emissions=[])


def add_village(world):
    world.change(world.area, area_generation_kva=0, transmitter={"level_pct": 2, "nominal_kv": 20})
    grid = {"nominal_kv": 0.4, "short_circuit_mva": 5, "feed": [cases.transformer(cases.load(160), uk=4)]}
    return world.area.points.create(name="Demo Village", grid=grid)


def test_a_failing_case_gives_cause_order_chart_and_step_in_that_order(world):
    application = world.assessed(cases.figure_4_1(7))
    page = Page(world, world.engineer, application)
    places = [page.html.index(f'id="{name}"') for name in ("cause", "remedy", "cause-chart", "next-step")]
    assert places == sorted(places)
    assert "160 kvar bank absorbs the ripple signal" in page.text("cause")
    assert "4 × 40 kvar, 14 % reactors" in page.text("remedy")
    assert page.main_button.label == "Approve with this remedy…"
    assert "4 × 40 kvar" in page.questions.replace("\N{NO-BREAK SPACE}", " ")
    assert re.findall(r'data-finding="(\w+)"', page.unfolded) == ["impedance_factor"]
    assert re.findall(r'data-remedy="(\w+)"', page.html).count("detuning") == 1
    assert page.unfolded.count('class="chart"') == 1

    world.client(world.engineer).post(page.main_button.url)
    world.work()
    page = Page(world, world.engineer, application)
    assert "With this change: Pass" in page.text("changed-plant")
    assert page.main_button.outcome == "approved_with_conditions"
    assert Page(world, world.installer, application).main_button.label == "Change the application"


def test_a_report_of_an_earlier_release_opens_on_its_wording(world):
    application = world.assessed(cases.figure_4_1(7))
    assessment = latest_assessment(application)
    report = assessment.reports["ripple"]
    del report["cause"], report["gist"]
    for remedy in report["remedies"]:
        remedy.pop("order", None)
    Assessment.objects.filter(pk=assessment.pk).update(reports={"ripple": report})
    page = Page(world, world.engineer, application)
    assert page.text("cause") == "At 183.33 Hz the factor ε falls to 0.103, below the required 0.4."
    assert "Detune C1 to 14 %." in page.text("remedy")


def test_no_objection_hides_behind_the_one_cause(world):
    narrow = cases.transformer(cases.load(300, cos_phi=0.85), cases.bank([25] * 3, 9, quality_factor=400))
    application = world.assessed(cases.case(narrow), study=FAILING_LINES)
    page = Page(world, world.engineer, application)
    findings = [
        each for report in latest_assessment(application).reports_worst_first for each in report.findings
    ]
    objections = [each.id for each in findings if each.status in ("fail", "review") or each.warns]
    assert re.findall(r'data-finding="(\w+)"', page.unfolded) == objections
    assert page.text("verdict").startswith("Fail")
    assert "Pass Ripple control" in page.text("attention")
    assert "not within the tolerances" in page.text("attention")
    for anchor in re.findall(r'href="#([\w-]+)"', page.html):
        assert f'id="{anchor}"' in page.html


def test_missing_data_lead_to_their_inputs_and_name_who_gives_them(world):
    plant = cases.case(
        cases.transformer(cases.generator(1500), cases.inverter(100, filter_unknown=True), kva=2000), kva=2000
    )
    application = world.assessed(plant)
    engineers, installers = (Page(world, user, application) for user in (world.engineer, world.installer))
    assert "An administrator must give this, for the area Demo Area." in engineers.text("gaps")
    assert "Filter circuits The installer must give this." in engineers.text("gaps")
    assert "/areas/" not in engineers.markup("gaps")
    assert "/revise/#at-installation-equipment-0-equipment-1-filter_" in installers.markup("gaps")
    assert "Data of the grid The operator must give this." in installers.text("gaps")
    assert "/points/" not in installers.html
    for page in (engineers, installers):
        assert not re.search(r"\b(grid|installation)\.\w", words_of(page.markup("gaps")))


def test_an_engineer_is_led_to_the_points_input(world):
    emitting = cases.figure_4_1(14, emissions=[{"frequency_hz": 185, "current_a": 0.2}])
    page = Page(world, world.engineer, world.assessed(emitting))
    assert page.main_button.url == f"/points/{world.point.pk}/#at-grid-short_circuit_mva"
    assert page.text("gaps").endswith("Short-circuit power You must give this.")
    assert page.questions == ""


def test_a_pipelines_limit_is_the_engineers_to_give_and_is_not_asked_for(world):
    application = world.assessed(study={**FAILING_LINES, "target": {"type": "pipeline"}})
    page = Page(world, world.engineer, application)
    assert page.main_button.url.endswith("/study/#at-target-fault_limit_v")
    assert "limit" not in page.questions.lower()
    assert "fault_limit_v" not in Page(world, world.installer, application).markup("gaps")


def test_questions_are_in_the_applications_language_and_the_next_case_follows(world):
    world.point = add_village(world)
    submission = replace(world.submission(house(filter_unknown=True)), language="de")
    application = services.submit(submission, user=world.installer, now=timezone.now())
    following = world.assessed(house(), token="following")
    page = Page(world, world.engineer, application)
    assert page.main_button.url == "#step-request_information"
    assert "Filterkreise, und wenn ja, mit wie viel kvar?" in page.questions
    assert "Photovoltaik" in page.questions

    assert world.step(world.engineer, application, "request_information", text=page.questions) == {}
    assert Page(world, world.engineer, application).main_button.url == following.get_absolute_url()
    asked = Page(world, world.installer, application)
    assert asked.main_button.label == "Answer with a revision"
    assert "Filterkreise" in asked.text("question")


def test_a_second_signature_is_the_next_step_of_the_other_engineer_alone(world):
    application, following = world.assessed(), world.assessed(token="following")
    world.decide(application, second_signature=True)
    assert Page(world, world.engineer, application).main_button.url == following.get_absolute_url()
    assert "Sign and send the letter" in Page(world, world.second, application).text("next-step")
    assert Page(world, world.installer, application).context["next_step"].buttons == []
    assert world.step(world.second, application, "countersign") == {}
    assert Page(world, world.second, application).main_button.label == "Next case"


def test_a_stale_pass_is_not_green_and_leads_to_no_approval(world):
    application = world.assessed()
    assert Page(world, world.engineer, application).main_button.outcome == "approved"
    world.change(world.point, short_circuit_mva=100)
    page = Page(world, world.engineer, application)
    assert 'class="verdict"' in page.markup("verdict")
    assert "Out of date" in page.text("verdict")
    assert page.main_button.label == "Assess again"


def test_an_installer_who_is_approved_despite_a_failure_reads_no_fail(world):
    application = world.approved(cases.figure_4_1(7))
    page = Page(world, world.installer, application)
    assert page.text("standing").startswith("Approved")
    assert "Download the letter" in page.text("decision")
    assert "Fail" not in words_of(page.unfolded)
    assert 'data-finding="impedance_factor"' in page.html
    assert 'data-finding="impedance_factor"' in Page(world, world.engineer, application).unfolded


def test_an_engineer_sets_the_point_of_a_house_whose_installer_reads_plain_words(world):
    village = add_village(world)
    submission = replace(world.submission(house()), point=None)
    application = services.submit(submission, user=world.installer, now=timezone.now())
    waiting = Page(world, world.installer, application)
    assert waiting.text("no-point").startswith("Not assessed yet")
    assert "Photovoltaics" in waiting.text("applied-for")
    assert "Demo Village" not in waiting.html
    assert "Demo Village" in Page(world, world.engineer, application).text("next-step")

    assert list(world.step(world.engineer, application, "set_point")) == ["point"]
    assert list(world.step(world.engineer, application, "set_point", point=world.point.pk)) == ["point"]
    assert world.step(world.engineer, application, "set_point", point=village.pk) == {}
    assert list(world.step(world.second, application, "set_point", point=village.pk)) == ["__all__"]
    world.work()
    page = Page(world, world.installer, application)
    assert page.text("verdict").startswith("Pass")
    assert not re.search(r"Hz|ε|%", page.text("verdict"))
    assert "data-finding" not in page.unfolded
    assert 'class="chart"' not in page.unfolded


def with_the_remedy_chosen(world):
    application = world.assessed(cases.figure_4_1(7))
    world.client(world.engineer).post(Page(world, world.engineer, application).main_button.url)
    world.work()
    return application


def test_a_stale_remedy_neither_passes_nor_can_be_applied(world):
    application = with_the_remedy_chosen(world)
    assert "Pass" in Page(world, world.engineer, application).text("changed-plant")
    world.change(world.area, ripple_hz=[140])
    assert "Pass" not in Page(world, world.engineer, application).text("changed-plant")
    remedy = Page(world, world.installer, application).text("remedy")
    assert "Out of date" in remedy
    assert "Apply" not in remedy


def test_no_approval_is_recommended_that_the_remedy_would_not_earn(world):
    with_a_doubt = cases.figure_4_1(7, emissions=[])
    with_a_doubt["installation"]["equipment"][0]["equipment"].append(cases.inverter(9, filter_unknown=True))
    doubtful = Page(world, world.engineer, world.assessed(with_a_doubt))
    dangerous = Page(world, world.engineer, world.assessed(cases.figure_4_1(7), study=FAILING_LINES))
    assert doubtful.main_button.label == "Ask the installer…"
    assert "would settle" not in doubtful.questions
    assert dangerous.main_button.label == "Ask the installer…"


def test_a_changed_plant_that_could_not_be_assessed_is_not_waited_for(world, monkeypatch):
    application = world.assessed(cases.figure_4_1(7))
    world.client(world.engineer).post(Page(world, world.engineer, application).main_button.url)
    monkeypatch.setattr("apps.assessments.services._report_on", lambda case: 1 / 0)
    world.work()
    assert Page(world, world.engineer, application).main_button.label == "Try again"


def test_an_installer_reads_the_approval_while_its_revocation_is_not_signed(world):
    application = with_the_remedy_chosen(world)
    world.decide(application, "approved_with_conditions", changed_plant_id=ChangedPlant.objects.get().pk)
    world.work()
    revocation = {"outcome": "revoked", "reason": "Demo reason", "second_signature": True}
    services.decide(application, **revocation, user=world.engineer, now=timezone.now())
    page = Page(world, world.installer, application)
    assert page.markup("verdict") == ""
    assert "Approved with conditions" in page.text("decision")
    assert page.html.count('id="decision"') == 1


def test_a_remedy_for_a_plant_with_a_doubted_value_is_not_the_next_step(world):
    world.point = add_village(world)
    behind_a_transformer_from_lv_to_lv = world.assessed(cases.figure_4_1(7))
    page = Page(world, world.engineer, behind_a_transformer_from_lv_to_lv)
    assert "Recommended remedy" in page.text("remedy")
    assert page.main_button.label == "Ask the installer…"


def test_the_timeline_does_not_pass_off_a_mail_in_a_folder_as_sent(world, settings, tmp_path):
    settings.EMAIL_BACKEND = "apps.core.mail.FolderBackend"
    settings.EMAIL_FILE_PATH = tmp_path
    assert "Not mailed" in Page(world, world.engineer, world.assessed()).text("timeline")


def test_the_question_about_a_type_whose_data_have_changed_gives_the_new_ones(world):
    data = {"kind": "photovoltaics", "rated_kva": 9.8, "filter_kvar": 0.3, "emissions": []}
    DeviceType.objects.create(maker="Demo", model="Sun", accepted=True, **data)
    world.point = add_village(world)
    application = world.assessed(house(device_type="Demo Sun", filter_kvar=0))
    assert (
        "our list now gives 0.3\N{NO-BREAK SPACE}kvar" in Page(world, world.engineer, application).questions
    )
