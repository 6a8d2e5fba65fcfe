"""The plain words with which a report on induced voltages opens."""

import pytest

from engine.interference.findings import RULES
from engine.interference.opening import FAILURES, QUESTIONS
from tests.support.cases import report_of
from tests.support.studies import fault, overhead, section, study, v_per_ka_km

ONLY_INFORM = {"marking", "double_earth_fault", "soil_resistivity", "cross_check"}
# Far enough for normal operation and the clearances not to need examining.
APART_M = 300


def line_inducing(volts, seconds=0.5, **fields):
    """A parallel line whose short circuit induces this voltage."""
    ka = volts / v_per_ka_km(APART_M)
    return overhead(section(APART_M), **{"fault": fault(ka, seconds)} | fields)


def words(document, language="en"):
    report = report_of(document)
    return report.cause.render(language), report.gist.render(language)


def test_every_finding_that_can_decide_has_its_words():
    assert set(FAILURES) | set(QUESTIONS) == set(RULES) - ONLY_INFORM


def test_a_short_circuit_is_told_with_its_line_its_voltage_and_its_limit():
    document = study(line_inducing(1200, nominal_kv=110))
    assert words(document) == (
        "A short circuit on the 110 kV line induces up to 1200 V in the telecom line; 650 V are allowed.",
        "1200 V · needs a screened cable",
    )
    assert words(document, "de")[0].startswith("Ein Kurzschluss auf der 110-kV-Leitung induziert")


def test_of_several_sources_the_one_that_breaks_its_own_limit_is_named():
    """The first has the higher voltage, but for a shorter time."""
    cause, _gist = words(study(line_inducing(900, seconds=0.2), line_inducing(700)))
    assert cause.startswith("A short circuit on the overhead line (S2) induces up to 700 V")


def test_a_rise_of_the_earths_potential_is_not_called_induced():
    source = overhead(section(APART_M), fault=fault(1, 0.5, earth_potential_rise_v=900))
    assert " causes up to " in words(study(source))[0]


def test_a_pass_claims_no_more_than_was_examined():
    assert words(study(line_inducing(300))) == (
        "The induced voltages that were examined keep their limits.",
        "300 V",
    )


@pytest.mark.parametrize(
    ("document", "begins"),
    [
        (study(overhead(section(APART_M))), "The operator of the power line or railway must supply"),
        (study(line_inducing(300), target={"type": "pipeline"}), "The operator must say which voltage"),
        (study(line_inducing(300), target={"noise_mv": 2}), "The measurement shows too much noise"),
    ],
)
def test_other_causes(document, begins):
    assert words(document)[0].startswith(begins)


@pytest.mark.parametrize(("volts", "kinds"), [(1200, ["sheath", "distance"]), (2500, ["distance", "sheath"])])
def test_a_cable_is_recommended_unless_its_sheath_must_be_better_than_any_usual_one(volts, kinds):
    """650 V of 1200 V is 0.54, and of 2500 V it is 0.26. The best guide value is 0.41."""
    remedies = report_of(study(line_inducing(volts))).remedies
    assert [each.kind for each in remedies] == kinds
    assert [each.recommended for each in remedies] == [True, False]


def test_an_order_has_the_figure_of_the_case_that_was_assessed():
    sheath, distance = report_of(study(line_inducing(1200))).remedies
    assert sheath.case["target"]["reduction"]["sheath"] == 0.54
    assert "at most 0.54 all along" in sheath.order.render()
    further_m = distance.case["sources"][0]["sections"][0]["start_distance_m"] - APART_M
    assert f"keeps {further_m:g} m more distance" in distance.order.render()
