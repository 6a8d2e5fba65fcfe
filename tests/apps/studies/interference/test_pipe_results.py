"""What the page and the letter show of a pipe's voltage to soil."""

import cmath
import re
from xml.etree import ElementTree

import pytest
from django.utils import timezone

from apps.assessments.changed_plants import make_condition
from apps.assessments.selectors import chosen_plant, latest_assessment
from apps.assessments.services import apply_remedy
from apps.studies.interference.charts import cause_chart, charts_of
from apps.studies.interference.drawing import plan_svg
from apps.studies.interference.pipe_charts import pipe_charts
from apps.studies.interference.pipe_drawing import pipe_svg
from apps.studies.interference.pipe_figures import pipe_figures
from apps.studies.interference.tables import joint_rows
from tests.apps.support import letter_text
from tests.support.cases import report_of
from tests.support.studies import MAST, diagram, fault, overhead, pipeline, section, study, v_per_ka_km

NORMAL = {"current_ka": 0.2, "phases_m": MAST}
EXPECTATION_FACTOR = 0.7
# The pipe of `pipeline()` at 50 Hz in 50 Ω·m has Z′ in Ω/km and Y′ in S/km.
GAMMA_PER_KM = ((0.1041 + 0.5382j) * (0.01885 + 0.00402j)) ** 0.5


def parallel(target=None, ka=12, normal=NORMAL):
    """A pipe of 4 km, 100 m beside a line. From 6 kA on it fails."""
    source = overhead(section(100, km=4), fault=fault(ka), normal=normal)
    return study(source, target=target or pipeline())


def at_open_ends_v(ka, km):
    """E′/γ · tanh(γl/2), the voltage at the insulated ends of a pipe with an even EMF."""
    v_per_km = EXPECTATION_FACTOR * ka * v_per_ka_km(100)
    return abs(v_per_km / GAMMA_PER_KM * cmath.tanh(GAMMA_PER_KM * km / 2))


def plain(text):
    return text.replace("\N{NO-BREAK SPACE}", " ")


def traces(chart):
    return {plain(each["name"]): each for each in chart.figure["data"] if "name" in each}


def texts(drawing):
    return [plain(each.text) for each in ElementTree.fromstring(drawing).iter() if each.text]


@pytest.fixture(scope="module")
def failing():
    return report_of(parallel())


@pytest.fixture(scope="module")
def on_routes():
    """The case and the report of a pipe beside km 2 to 6 of a line, with an earth and a joint."""
    fed = fault(None, from_start=diagram((0, 9), (8, 4)))
    source = overhead(route=[[0, 0], [8000, 0]], fault=fed, normal=NORMAL)
    target = pipeline((1, 5), joints_km=[3], target={"route": [[2000, 100], [6000, 100]]})
    case = study(source, target=target)
    return case, report_of(case)


def test_the_first_chart_is_the_voltage_to_soil_against_its_limit(failing):
    drawn = traces(cause_chart(failing))
    curve = drawn["As applied for"]
    assert (curve["x"][0], curve["x"][-1]) == (0, 4)
    assert curve["y"][0] == pytest.approx(at_open_ends_v(12, 4), rel=0.01)
    assert drawn["Limit 1000 V"]["y"] == [1000, 1000]
    assert drawn["Worst place"]["y"] == [pytest.approx(at_open_ends_v(12, 4), rel=0.01)]


def test_the_first_chart_shows_what_the_recommended_remedy_adds_and_leaves(failing):
    drawn = traces(cause_chart(failing))
    earths = failing.remedies[0].case["target"]["pipe"]["earths"]
    (remedied,) = (trace for name, trace in drawn.items() if name.startswith("With earthing points"))
    assert max(remedied["y"]) <= 1000
    assert sorted(drawn["New earthing point"]["x"]) == sorted(each["at_km"] for each in earths)
    assert "New insulating joint" not in drawn


def test_corrosion_decides_on_the_chart_of_normal_operation():
    report = report_of(parallel(pipeline(target={"corrosion_limit_v": 1}), ka=1))
    chart = cause_chart(report)
    assert chart.title == "Voltage to soil in normal operation"
    assert traces(chart)["Corrosion limit 1 V"]["y"] == [1, 1]
    assert traces(chart)["Limit 60 V"]["y"] == [60, 60]


def test_only_normal_operation_has_the_corrosion_limit(failing):
    in_a_fault, in_normal_operation = pipe_charts(failing)
    assert "Corrosion limit 15 V" not in traces(in_a_fault)
    assert "Corrosion limit 15 V" in traces(in_normal_operation)


def test_a_pipe_without_limits_has_its_curve_and_says_so():
    chart = cause_chart(report_of(parallel({"type": "pipeline", "pipe": pipeline()["pipe"]})))
    assert list(traces(chart)) == ["Voltage to soil", "Worst place"]
    assert "No limit has been set" in chart.caption


def test_no_chart_holds_an_emf_against_a_limit(on_routes):
    case, report = on_routes
    _plan, along, profile = charts_of(report.curves.sources[0], case, report)
    assert list(traces(along)) == ["EMF in V"]
    assert profile.figure["layout"]["yaxis"]["title"]["text"] == "Voltage to soil in V"
    assert "Limit 1000 V" in traces(profile)


def test_the_plan_marks_the_earth_the_joint_and_the_worst_place_each_by_its_own_shape(on_routes):
    case, report = on_routes
    (source,) = report.curves.sources
    drawn = traces(next(charts_of(source, case, report)))
    names = ["Worst place", "Worst fault", "Pipe's km 0", "Earthing point", "Insulating joint"]
    # The plan counts from the middle of the pipe.
    assert drawn["Pipe's km 0"]["x"] == [pytest.approx(-2, abs=0.01)]
    assert drawn["Earthing point"]["x"] == [pytest.approx(-1, abs=0.01)]
    assert drawn["Insulating joint"]["x"] == [pytest.approx(1, abs=0.01)]
    assert len({drawn[name]["marker"]["symbol"] for name in names}) == len(names)
    assert texts(plan_svg(source.plan, "S1"))[-5:] == names


def test_a_joint_in_the_middle_has_twice_the_voltage_to_soil_across_it():
    report = report_of(parallel(pipeline(joints_km=[2]), normal=None))
    (row,) = joint_rows(report.curves.pipe)
    assert row.km == "2"
    assert float(row.in_a_fault.split()[0]) == pytest.approx(2 * at_open_ends_v(12, 2), rel=0.01)
    assert row.in_normal_operation == "–"


def test_the_letter_draws_the_curve_and_the_limit_to_one_scale(failing):
    drawing = ElementTree.fromstring(pipe_svg(pipe_figures(failing)["fault"]))

    def first_y(attribute, value):
        path = next(each for each in drawing if each.get(attribute) == value)
        return float(path.get("d").split("L")[0].split()[1])

    frame = next(each for each in drawing if each.get("d", "").endswith("Z"))
    axis_y = float(frame.get("d").split("V")[1].split("H")[0])
    curve_y, limit_y = first_y("stroke-width", "2.60"), first_y("stroke-dasharray", "6 4")
    assert 1000 * (axis_y - curve_y) / (axis_y - limit_y) == pytest.approx(at_open_ends_v(12, 4), rel=0.01)


def test_a_pipe_in_which_nothing_is_induced_can_be_drawn():
    source = overhead(route=[[0, 0], [1000, 0]], fault=fault())
    target = {"type": "pipeline", "pipe": pipeline()["pipe"], "route": [[500, 100], [500, 900]]}
    assert "0 V at km 0" in texts(pipe_svg(pipe_figures(report_of(study(source, target=target)))["fault"]))


def letter_of(world, application, outcome, **wording):
    """Page 1 and the annex, as text."""
    decision = world.decide(application, outcome, **wording)
    first_page, annex = plain(letter_text(decision)).split("Annex to GR-")
    return first_page, annex


def approved_with(world, kind, way):
    """The letter on a failing pipe, whose remedy of this kind has become a condition or a revision."""
    application = world.assessed(study=parallel(ka=8))
    chosen = {"assessment_id": latest_assessment(application).pk, "kind": kind, "now": timezone.now()}
    if way == "revision":
        apply_remedy(application, user=world.installer, **chosen)
        world.work()
        return letter_of(world, application, "approved")
    make_condition(application, user=world.engineer, **chosen)
    world.work()
    plant = chosen_plant(latest_assessment(application))
    return letter_of(world, application, "approved_with_conditions", changed_plant_id=plant.pk)


@pytest.mark.parametrize("way", ["condition", "revision"])
def test_an_approval_demands_the_earths_and_their_decouplers_once(world, way):
    first_page, annex = approved_with(world, "earthing_points", way)
    for words in ("km 0 (", "km 4 (", "through a DC decoupler"):
        assert first_page.count(words) == 1
        assert words not in annex
    assert re.search(r"Conditions\nBefore commissioning:\s*The pipe must", first_page)
    assert "An earthing point is" in first_page
    assert "A DC decoupler lets" in first_page


@pytest.mark.parametrize("way", ["condition", "revision"])
def test_an_approval_gives_the_joint_its_voltage_and_the_warning_once(world, way):
    first_page, annex = approved_with(world, "insulating_joints", way)
    (across_v,) = re.findall(r"; (\d+) V at km 2\b", first_page)
    assert int(across_v) == pytest.approx(2 * at_open_ends_v(8, 2), rel=0.01)
    assert first_page.count("touch both sides") == 1
    assert "both sides" not in annex
    assert across_v not in annex
    assert "An insulating joint divides" in first_page


def test_a_rejection_says_what_is_dangerous_and_lists_the_measures(world):
    application = world.assessed(study=parallel(pipeline(joints_km=[0.2])))
    first_page, annex = letter_of(world, application, "rejected")
    assert "In a fault, it could be dangerous to touch the pipeline." in first_page
    assert "The voltage to soil is what" in first_page
    assert "our own derivation" in first_page
    for words in ("Add earthing points", "Fit insulating joints", "more distance", "Voltage across each"):
        assert words in annex


def test_a_pipeline_without_its_data_is_not_said_to_have_a_voltage_to_soil(world):
    application = world.assessed(study=parallel({"type": "pipeline", "fault_limit_v": 1000}))
    first_page, annex = letter_of(world, application, "rejected")
    page = world.client(world.engineer).get(application.get_absolute_url()).text
    assert "the operator's own settings" in first_page
    assert "derivation" not in first_page
    assert "Voltage to soil" not in annex
    assert "come neither from TE 1 nor from TE 3" in page
    assert 'id="voltage-to-soil"' not in page
