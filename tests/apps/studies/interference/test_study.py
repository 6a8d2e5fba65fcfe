"""A study from its form to its letter."""

import io

import openpyxl
import pytest

from apps.applications.models import Application
from apps.assessments.selectors import latest_assessment
from engine import parse_case
from tests.apps.pages.apply.test_apply import send
from tests.apps.support import form_values, pdf_text
from tests.support.cases import figure_4_1, finding
from tests.support.studies import MAST, diagram, fault, overhead, railway, section, study, table_3_1, winding

STUDY = {
    "subject": "interference",
    "target__type": "telecom",
    "node": ["s:source:sources", "f:fault:s"],
    **{"s__type": "overhead_line", "s__frequency_hz": "50", "s__neutral": "low_impedance"},
    **{"s__sections": "900; 900; 1", "f__duration_s": "0,2", "f__current_ka": "10"},
}
TYPED = """10; 40; 0,4; 0,5; 0,9; 0,3
40 50 1.0 0.5 0.9 0.5

50, 90, 0.35, 0.5, 0.9, 0.5
90\t150\t0,115\t0,25\t0,9\t0,4
150;60;0,4;0,25;0,9;0,7"""
PASTED = """Abschnitt\ta1\ta2\tE'\tl\trE\trK\trX\tProdukt
1 - 2\t10\t40\t208\t0,4\t0,5\t0,9\t0,3\t0,135
2 - 3\t40\t50\t177\t1,0\t0,5\t0,9\t0,5\t0,225
3 - 4\t50\t90\t151\t0,35\t0,5\t0,9\t0,5\t0,225
4 - 5\t90\t150\t120\t0,115\t0,25\t0,9\t0,4\t0,09
5 - 6\t150\t60\t128\t0,4\t0,25\t0,9\t0,7\t0,158
1 - 6\t\t\t\t\t\t\t\t74,2"""


def assessed(world, **changes):
    assert send(world, **STUDY | changes).status_code == 302
    world.work()
    return latest_assessment(Application.objects.latest("pk"))


def letter(world, application, outcome="rejected"):
    decision = world.decide(application, outcome, reason="Demo reason")
    world.work()
    decision.letter.refresh_from_db()
    return pdf_text(bytes(decision.letter.pdf))


@pytest.mark.parametrize("text", [TYPED, PASTED], ids=["typed", "pasted"])
def test_sections_become_the_case(world, text):
    assessment = assessed(world, s__sections=text)
    assert parse_case(assessment.cases["interference"]) == parse_case(table_3_1())
    assert list(assessment.cases) == ["interference"]
    assert assessment.revision.application.point is None


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"s__sections": "10; 40; 1\n40; far; 1"}, "Row 2"),
        ({"s__sections": "10; 40"}, "Write it like this"),
        ({"s__sections": "1.200; 40; 1"}, "can mean two things"),
        ({"s__sections": "10; 40; 1; 62"}, "out of range"),
        ({"s__sections": ""}, "either a route or sections"),
        ({"s__neutral": ""}, "treatment of its neutral"),
        ({"s__route": "[[600000, 480000], [601000, 480000]]"}, "not longitude and latitude"),
        ({"f__current_ka": ""}, "exactly one way"),
        ({"f__from_start": "5; 1"}, "at least two places"),
    ],
)
def test_an_error_appears_at_its_field(world, change, message):
    page = send(world, **STUDY | change).text
    (name,) = (name.replace("__", "-") for name in change)
    assert message in page.split(f'id="id_{name}_error"')[1].split("</ul>")[0]
    assert 'value="0,2"' in page
    assert not Application.objects.exists()


def test_a_study_survives_being_shown_and_sent_again(world):
    wires = [{"position_m": [0, 45], "r_ohm_per_km": 0.12, "gmr_mm": 8.5}]
    sources = [
        overhead(
            route=[[15.9, 48.7], [15.9, 48.8]],
            fault=fault(None, from_start=diagram((0, 11.625), (22, 2.5))),
            normal={"current_ka": 1.125, "phases_m": MAST, "earth_wires": wires},
            reduction={"earth_wire": "bronze_50"},
            stretches=[{"from_km": 0, "to_km": 1.125, "earth_wire": 0.625}],
            stations_km=[0, 11.125],
        ),
        railway(section(1200, 1.125, 1.125, backwards=True, sheath=0.5), name="Demo track"),
    ]
    target = {"type": "pipeline", "route": [[15.901, 48.7], [15.901, 48.8]], "fault_limit_v": 1000}
    document = study(*sources, target=target, crs="EPSG:4326", soil_ohm_m="loam", protection={"cores": 40})
    application = world.assessed(study=document)
    address, client = (
        f"/revisions/{latest_assessment(application).revision_id}/study/",
        world.client(world.engineer),
    )
    assert client.post(address, form_values(client.get(address).text)).status_code == 302
    assert parse_case(latest_assessment(application).cases["interference"]) == parse_case(document)


def test_one_application_carries_both_and_takes_the_worse_verdict(world):
    application = world.assessed(figure_4_1(14), study=table_3_1(0.5))
    assessment = latest_assessment(application)
    assert assessment.report_of("ripple").verdict != "fail"
    assert assessment.verdict == "fail"
    page, text = (
        world.client(world.engineer).get(application.get_absolute_url()).text,
        letter(world, application),
    )
    for words in ("Impedance factor", "the limit is 650 V", "reduction factor of at most 0.7", "74.5 V/kA"):
        assert words in page.replace("\N{NO-BREAK SPACE}", " ")
        assert words in text


def test_only_an_engineer_sets_a_pipelines_limit(world):
    first = assessed(world, target__type="pipeline", limits__fault_limit_v="1000")
    assert finding(first.report_of("interference"), "fault_emf_persons").missing == ["target.fault_limit_v"]
    posted = {name.replace("__", "-"): value for name, value in STUDY.items()}
    posted |= {"target-type": "pipeline", "limits-fault_limit_v": "1000"}
    address, engineer = f"/revisions/{first.revision_id}/study/", world.client(world.engineer)
    assert engineer.post(address, posted).status_code == 302
    world.work()
    assert latest_assessment(first.revision.application).verdict == "pass"
    late = engineer.post(address, posted | {"limits-fault_limit_v": "900"}).text
    assert "Someone else has revised" in late
    assert 'value="900"' in late


def test_a_remedy_becomes_a_revision(world):
    application = world.assessed(study=table_3_1(0.5))
    address = f"{application.get_absolute_url()}remedy/{latest_assessment(application).pk}/sheath/"
    world.client(world.installer).post(address)
    world.work()
    assert (
        finding(latest_assessment(application).report_of("interference"), "fault_emf_persons").status
        == "pass"
    )


def test_the_spreadsheet_adds_up_and_names_stay_text(world):
    name = "=1+1 <i>x</i>"
    source = overhead(route=winding(9, 200, 1), fault=fault(), name=name)
    application = world.assessed(study=study(source, target={"route": winding(8, 200, 2), "name": name}))
    client = world.client(world.installer)
    data = world.download(client, f"{application.get_absolute_url()}sections.xlsx")
    rows = list(openpyxl.load_workbook(io.BytesIO(data))["S1"].values)
    judged = finding(latest_assessment(application).report_of("interference"), "fault_emf_persons").value
    assert sum(row[11] for row in rows[1:]) == pytest.approx(judged, rel=1e-4)
    assert rows[-1][12] == pytest.approx(judged, rel=1e-4)
    assert "<i>" not in client.get(application.get_absolute_url()).text
    assert name in letter(world, application)


@pytest.mark.parametrize("north", [300, 900_000], ids=["past its end", "remote"])
def test_routes_without_a_section_still_get_a_page_and_a_letter(world, north):
    source = overhead(route=[[0, 0], [1000, 0]], fault=fault())
    application = world.assessed(study=study(source, target={"route": [[1500, north], [2500, north]]}))
    assert "Induced voltages" in world.client(world.engineer).get(application.get_absolute_url()).text
    assert "In all 0.0 V/kA" in letter(world, application)


def test_the_height_of_the_conductors_goes_from_the_form_to_the_letter(world):
    assessment = assessed(world, s__height_m="22,5")
    assert parse_case(assessment.cases["interference"]).sources[0].height_m == 22.5
    assert "Conductor height: 22.5 m" in letter(world, assessment.revision.application)


def test_the_letter_states_that_no_other_substation_feeds_through(world):
    fed = fault(None, from_start=diagram((10, 30), (20, 8)), from_end=diagram((0, 8), (10, 30)))
    track = railway(section(50, km=4), start_km=8, stations_km=[10], fault=fed)
    application = world.assessed(study=study(track))
    assert "S1: No other substation is taken to feed a fault through" in letter(world, application)
