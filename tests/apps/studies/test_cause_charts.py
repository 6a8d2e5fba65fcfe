"""The chart that shows why a verdict is what it is, and the limits in the other charts."""

import pytest

from apps.studies.interference import charts as interference
from apps.studies.ripple import charts as ripple
from apps.studies.ripple.disclosure import applicants_report
from engine import Report
from tests.support.cases import bank, case, figure_4_1, inverter, line, load, report_of, transformer
from tests.support.studies import fault, overhead, section, study, v_per_ka_km

STREET = {
    "feed": [transformer(kva=400, uk=4), line(km=0.2)],
    "transmitter": {"level_pct": 2, "nominal_kv": 20},
    "operate_level_pct": 0.5,
    "area_generation_kva": 0,
}


def traces(chart, mode):
    return {each["name"]: each for each in chart.figure["data"] if each.get("mode") == mode}


def labels(chart):
    return [each["text"].replace("\N{NO-BREAK SPACE}", " ") for each in chart.figure["layout"]["annotations"]]


@pytest.fixture(scope="module")
def failing():
    return report_of(figure_4_1(7))


def test_a_failing_factor_lies_below_its_limit_and_its_remedy_above(failing):
    chart = ripple.cause_chart(failing)
    assert list(traces(chart, "lines")) == ["As applied for", "With the remedy", "Limit 0.4"]
    dots = traces(chart, "markers")
    assert dots["As applied for"]["x"] == [183.33]
    assert dots["As applied for"]["y"][0] < 0.4 <= dots["With the remedy"]["y"][0]
    assert "183.33 Hz" in labels(chart)


def test_an_applicant_and_an_old_report_get_the_same_chart(failing):
    old = {name: value for name, value in failing.to_document().items() if name not in ("cause", "gist")}
    chart = ripple.cause_chart(failing)
    assert ripple.cause_chart(applicants_report(failing)) == chart
    assert ripple.cause_chart(Report.model_validate(old)) == chart


def test_a_house_gets_bars_and_no_chart_of_a_factor():
    report = report_of(case(inverter(4), load(11), kva=15, kv=0.4, grid=STREET, emissions=[]))
    assert "Limit: at most 25 %" in labels(ripple.cause_chart(report))
    assert not any("rise" in label for label in labels(ripple.cause_chart(report)))
    assert list(ripple.main_charts(report)) == []
    assert not any("factor" in chart.script for chart in ripple.further_charts(report))


def test_a_failure_without_a_curve_is_a_bar_past_the_limit_beside_its_remedy():
    report = report_of(case(load(200), bank([100, 100]), kva=250, kv=0.4, grid=STREET))
    applied_for, limit, remedied, _limit = ripple.cause_chart(report).figure["data"]
    assert remedied["x"][0] <= limit["x"][0] < applied_for["x"][0]
    assert "factor" not in ripple.remedy_chart(report).script


def test_missing_data_has_no_chart():
    assert ripple.cause_chart(report_of(case(load(200), kv=0.4, emissions=[]))) is None


def test_each_source_is_drawn_against_the_limit_for_its_own_duration():
    document = study(
        overhead(section(50, km=3), fault=fault(10, seconds=0.2)),
        overhead(section(900), fault=fault(1, seconds=1)),
    )
    report = report_of(document)
    limits = []
    for source in report.curves.sources:
        (along,) = interference.charts_of(source, document, report)
        limits.append(along.figure["data"][-1]["y"])
    assert limits == [[1030, 1030], [430, 430]]  # SfB TE 3 (2005), table 3

    cause = interference.cause_chart(report)
    assert "S1" in cause.caption
    assert cause.figure["data"][0]["y"][-1] == pytest.approx(10 * 3 * v_per_ka_km(50), rel=0.01)


def test_a_voltage_that_no_curve_reaches_is_a_bar():
    report = report_of(study(overhead(section(900), fault=fault(1, earth_potential_rise_v=2000))))
    chart = interference.cause_chart(report)
    assert chart.figure["data"][0]["type"] == "bar"
    assert "Limit: at most 1030 V" in labels(chart)
