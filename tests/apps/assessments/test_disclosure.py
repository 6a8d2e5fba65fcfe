"""Wherever an applicant looks, they see the same."""

import io

import pytest
from pypdf import PdfReader

from apps.assessments.disclosure import applicants_view
from apps.assessments.selectors import latest_assessment
from apps.letters.models import Letter
from apps.studies.disclosure import outline_of
from engine.report.document import Assumption
from engine.wording import phrase
from tests.apps.support import form_values, pdf_text
from tests.support import cases
from tests.support.networks import town

EMITTING = cases.case(
    cases.transformer(
        cases.load(400, cos_phi=0.75), cases.bank([40] * 4, 7), cases.inverter(20, filter_kvar=0)
    ),
    emissions=[{"frequency_hz": 183.33, "voltage_pct": 0.05}],
)
# Each secret with its mark.
OPERATE_LEVEL, AREAS_EMISSION, NOTED_REASON = "0.8765", "0.04321", "A deal with the mayor"
GRID = {
    "operate_level_pct": 0.8765,
    "measured_level_pct": 1.9,
    "area_emissions": [{"frequency_hz": 183.33, "voltage_pct": 0.04321}],
    "limit_overrides": [{"limit": "impedance_factor_mv", "value": 0.45, "reason": NOTED_REASON}],
}


def seen_by_the_applicant(world, application):
    """The page before and after the decision, the pre-check, the API, and the letter with its attachments."""
    client, url = world.client(world.installer), application.get_absolute_url()
    texts = {"open page": client.get(url).text}
    typed = form_values(client.get(f"{url}revise/").text)
    form = client.post(f"{url}revise/", typed | {"precheck": ""})["Location"]
    world.work()
    texts["form"] = client.get(form).text
    texts["pre-check"] = client.get(f"/prechecks/{world.installer.drafts.get().prechecks.get().pk}/").text
    texts["API"] = world.api(world.installer).get(f"assessments/{latest_assessment(application).pk}/").text
    world.decide(application, "rejected")
    world.work()
    pdf = Letter.objects.get().pdf
    texts["letter"] = pdf_text(pdf)
    texts["attachments"] = str(dict(PdfReader(io.BytesIO(pdf)).attachments))
    texts["decided page"] = client.get(url).text
    return texts


def test_the_grids_data_and_an_overrides_reason_reach_engineers_alone(world):
    world.change(world.area, **GRID)
    application = world.assessed(EMITTING)
    secrets = (OPERATE_LEVEL, AREAS_EMISSION, NOTED_REASON)
    engineers_page = world.client(world.engineer).get(application.get_absolute_url()).text
    assert [each for each in secrets if each not in engineers_page] == []
    texts = seen_by_the_applicant(world, application)
    assert [(place, each) for place, text in texts.items() for each in secrets if each in text] == []
    assert [place for place, text in texts.items() if "has set in place of 0.4" not in text] == []


def test_an_applicant_keeps_the_working_of_their_own_plant_and_loses_that_of_the_feed():
    report = applicants_view(cases.report_of(cases.power_station(20)))
    assert cases.finding(report, "lowest_level").working == []
    assert cases.finding(report, "lowest_level").limit == pytest.approx(2 * 0.78)
    own = applicants_view(cases.report_of(cases.figure_4_1(7)))
    assert "impedance_ohm" in [each.name for each in cases.finding(own, "impedance_factor").working]
    assert [each.view for each in own.curves.sweeps] == ["connection_point"]


def test_an_assumption_that_names_a_part_of_the_network_stays_out():
    report = cases.report_of(cases.figure_4_1(14))
    doubt = Assumption(message="", wording=phrase("The line {name} is in doubt.", name="Secret line"))
    shown = applicants_view(report.model_copy(update={"assumptions": [*report.assumptions, doubt]}))
    assert [each.message for each in shown.assumptions] == [each.message for each in report.assumptions]


def test_the_internal_reason_of_a_decision_reaches_engineers_alone(world):
    application = world.assessed(cases.figure_4_1(7))
    decision = world.decide(application, internal_reason="Between us")
    world.work()
    crm, url = world.api(world.installer), application.get_absolute_url()
    answers = [world.client(world.installer).get(url), crm.get("letters/"), crm.get("events/")]
    assert "Between us" not in " ".join(each.text for each in answers)
    assert "Between us" not in pdf_text(Letter.objects.get(decision=decision).pdf)
    assert "Between us" in world.client(world.engineer).get(url).text


def test_a_doubt_about_the_networks_file_is_not_quoted_in_a_finding(world, monkeypatch):
    network = town()
    network["lines"][1]["x_ohm_per_km"] = 38
    monkeypatch.setattr("tests.apps.conftest.town", lambda: network)
    world.attach()
    report = latest_assessment(world.assessed(cases.figure_4_1(7))).report_of("ripple")
    assert "x_ohm_per_km" in cases.finding(report, "network_lowest_level").message
    assert "x_ohm_per_km" not in applicants_view(report).model_dump_json()


def test_the_measured_level_stays_out_where_another_finding_quotes_it():
    report = cases.report_of(
        cases.figure_4_1(14, grid={"operate_level_pct": 0.2345, "measured_level_pct": 0.7123})
    )
    assert "0.712" in cases.finding(report, "plausibility").message
    assert [each.id for each in applicants_view(report).findings if "0.712" in each.message] == []


def test_an_applicant_gets_the_plain_words_of_a_ripple_report():
    whole = cases.report_of(cases.figure_4_1(7, grid=GRID))
    shown = applicants_view(whole)
    assert (shown.cause, shown.gist) == (whole.cause, whole.gist)
    assert [each.order for each in shown.remedies] == [each.order for each in whole.remedies]
    assert shown.deciding_finding.id == "impedance_factor"


def test_a_study_discloses_no_plain_words_by_default():
    shown = outline_of(cases.report_of(cases.figure_4_1(7)))
    assert (shown.cause, shown.gist, shown.remedies) == (None, None, [])


def test_a_cause_that_is_a_findings_own_sentence_loses_the_operate_level_too():
    whole = cases.report_of(cases.figure_4_1(14, grid=GRID | {"measured_level_pct": 0.7}))
    assert OPERATE_LEVEL in whole.message
    shown = applicants_view(whole.model_copy(update={"cause": whole.wording}))
    assert OPERATE_LEVEL not in shown.cause.render() + shown.gist.render()
    assert shown.deciding_finding.id == "lowest_level"


def test_a_path_into_the_grid_does_not_show_how_the_grid_is_built():
    neighbour = cases.inverter(30, filter_unknown=True)
    feed = [cases.line(neighbour), cases.line(neighbour)]
    whole = cases.report_of(cases.case(cases.inverter(9, filter_unknown=True), grid={"feed": feed}))
    assert "grid.feed[1].equipment[0].filter_kvar" in cases.finding(whole, "unknown_filter").missing
    shown = cases.finding(applicants_view(whole), "unknown_filter")
    assert shown.missing == ["installation.equipment[0].filter_kvar", "grid"]


def test_the_plain_words_hold_nothing_of_the_feed_that_makes_a_plant_fail():
    document = cases.power_station(20)
    document["grid"] |= {"operate_level_pct": 0.8765, "measured_level_pct": 1.9}
    document["grid"]["feed"] = [cases.line(km=31.7, r=0.347, x=0.4, name="Secret line")]
    report = applicants_view(cases.report_of(document))
    assert report.verdict == "fail"
    words = " ".join(each.render() for each in (report.cause, report.gist))
    assert [each for each in ("Secret", "31.7", OPERATE_LEVEL, "1.9") if each in words] == []
