"""The impedance factors, against the rulebooks' examples, closed forms and a solver of the tests' own."""

import functools

import pytest

from engine.circuit.worst_case import greatest_admittance
from tests.engine import oracle
from tests.support.cases import (
    PNE,
    bank,
    blocking,
    case,
    figure_4_1,
    finding,
    findings_of,
    generator,
    ids,
    inverter,
    line,
    load,
    motor,
    report_of,
    transformer,
)


def simplified(kvar, detuning, kva, uk, hz):
    """The simplified factor in the closed form of TOR D3 V2.1, annex B."""
    n = hz / 50
    p = detuning / 100
    return abs(uk / 100 * n + kva / (kvar * (1 - p)) * (p * n - 1 / n))


@pytest.mark.parametrize(("detuning", "verdict"), [(7, "fail"), (14, "pass")])
def test_tor_figure_4_1(detuning, verdict):
    document = figure_4_1(detuning)
    report = report_of(document)
    factor = finding(report, "impedance_factor")
    expected = oracle.least_ohm(document["installation"]["equipment"], 20, 183.33) / 1000
    assert report.verdict == verdict
    assert factor.status == verdict
    assert factor.limit == 0.4
    assert factor.value == pytest.approx(expected, rel=1e-7)
    assert factor.clause == "TOR D3 V2.1 (2006), 3.2"
    assert finding(report, "simplified_impedance_factor").status == "info"
    assert finding(report, "required_impedance").value == pytest.approx(0.4 * 20**2 / 0.4)


def test_the_deciding_state_gives_the_value():
    factor = finding(findings_of(figure_4_1(7)), "impedance_factor")
    of_load, of_bank = factor.state
    steady = load(of_load.power_kw, min_power_kw=of_load.power_kw, cos_phi=0.75)
    alone = transformer(steady, bank([40] * len(of_bank.steps_on), switching="fixed"))
    assert len(of_bank.steps_on) < 4
    assert factor.value == pytest.approx(oracle.least_ohm([alone], 20, 183.33) / 1000)


def test_each_frequency_is_assessed_and_the_failing_one_leads():
    report = report_of(figure_4_1(7, hz=[283.33, 183.33]))
    assert finding(report, "impedance_factor", 283.33).status == "pass"
    assert finding(report, "impedance_factor", 183.33).status == "fail"
    assert report.message == "At 183.33 Hz the factor ε falls to 0.103, below the required 0.4."


@pytest.mark.parametrize(("kv", "limit"), [(1.1, 0.4), (52, 0.4), (52.5, 1.0), (110, 1.0)])
@pytest.mark.parametrize(("margin", "status"), [(1.0001, "pass"), (1, "pass"), (0.9999, "fail")])
def test_both_sides_of_the_limit(kv, limit, margin, status):
    """A resistive load P has the factor S/P."""
    factor = finding(findings_of(case(load(1000), kva=1000 * limit * margin, kv=kv)), "impedance_factor")
    assert factor.limit == limit
    assert factor.status == status


def test_a_near_miss_is_not_shown_as_the_limit():
    factor = finding(findings_of(case(load(1000), kva=399.96)), "impedance_factor")
    assert factor.shown_value("en") == "0.39996"
    assert "0.39996" in factor.message


def test_tor_annex_b_example():
    report = report_of(case(transformer(bank([60] * 4, 12), kva=630, uk=6), kva=630, hz=167))
    assert finding(report, "least_detuning").value == pytest.approx(12, abs=0.05)
    assert finding(report, "simplified_impedance_factor").value == pytest.approx(
        simplified(240, 12, 630, 6, 167)
    )
    assert finding(report, "impedance_factor").status == "info"
    assert report.verdict == "pass"


def test_pne_figure_12_example():
    document = case(transformer(bank([60] * 4), kva=630, uk=4), kva=630, kv=22, hz=183.3, rulebook=PNE)
    report = report_of(document)
    assert finding(report, "least_detuning").value == pytest.approx(10.7, abs=0.05)
    assert report.verdict == "fail"


def test_pne_prescribes_242_and_968_ohm():
    """PNE 33 3430-6:2011, the examples of 3.1.2 and 3.1.1."""
    medium = case(transformer(bank([100] * 4), kva=1000, uk=6), kva=1000, kv=22, hz=216.6, rulebook=PNE)
    high = case(transformer(load(10_000), kva=12_500, uk=11, kv=27), kva=12_500, kv=110, rulebook=PNE)
    assert finding(findings_of(medium), "required_impedance").value == pytest.approx(242)
    assert finding(findings_of(high), "required_impedance").value == pytest.approx(968)


@pytest.mark.parametrize("finding_id", ["least_detuning", "greatest_detuning"])
def test_the_detuning_limits_give_a_factor_of_one_half(finding_id):
    findings = findings_of(case(transformer(bank([50, 50]), kva=630, uk=4), kva=630, hz=167))
    assert simplified(100, finding(findings, finding_id).value, 630, 4, 167) == pytest.approx(0.5)


@pytest.mark.parametrize(("kvar", "hz"), [(100, 200), (600, 167), (6000, 167)])
def test_no_greatest_detuning_from_200_hz_or_where_none_works(kvar, hz):
    assert "greatest_detuning" not in ids(report_of(case(transformer(bank([kvar]), kva=630), kva=630, hz=hz)))


def test_an_exact_lossless_resonance_is_a_finite_failure():
    kvar = 1000 / (0.04 * 25)
    report = report_of(case(transformer(bank([kvar], 0), kva=1000, uk=4), kva=1000, hz=250))
    assert finding(report, "simplified_impedance_factor").value == pytest.approx(0, abs=1e-8)
    assert report.verdict == "fail"


def test_a_blocking_circuit_keeps_its_losses_in_the_simplified_factor():
    blocked = blocking(bank([160], 0), hz=383.33, mh=0.15)
    findings = findings_of(case(transformer(blocked), hz=383.33))
    expected = oracle.least_ohm([transformer(blocked, r_over_x=0)], 20, 383.33) / 1000
    assert finding(findings, "simplified_impedance_factor").value == pytest.approx(expected)


SAFE_BANK = bank([40], 14)


@pytest.mark.parametrize(
    ("document", "reason"),
    [
        (case(transformer(SAFE_BANK), transformer(SAFE_BANK)), "several transformers"),
        (case(transformer(SAFE_BANK, count=2)), "several transformers"),
        (case(transformer(SAFE_BANK, generator(50))), "own generation"),
        (case(transformer(SAFE_BANK, inverter(50))), "own generation"),
        (case(transformer(SAFE_BANK), kva=199), "little used"),
        (case(transformer(SAFE_BANK), many_motors=True), "many motors"),
        (case(transformer(SAFE_BANK), extension_planned=True), "extended"),
        (case(transformer(SAFE_BANK), kv=110), "high voltage"),
        (case(SAFE_BANK), "no transformer"),
        (case(transformer()), "no capacitor bank"),
    ],
)
def test_missing_loads_are_asked_for_where_the_simplified_factor_may_not_decide(document, reason):
    report = report_of(document)
    assert report.verdict == "review"
    assert finding(report, "impedance_factor").status == "review"
    assert reason in report.message
    assert "installer must add the loads" in report.message


def test_half_the_rating_is_not_little_used():
    assert report_of(case(transformer(SAFE_BANK), kva=200)).verdict == "pass"


def test_motors_that_are_stated_but_not_listed_are_asked_for():
    assert report_of(figure_4_1(14, many_motors=True)).verdict == "review"


def test_a_cable_that_tunes_the_bank_onto_the_signal_does_not_pass():
    without_cable = report_of(case(transformer(bank([20], 5.67))))
    with_cable = report_of(case(transformer(line(bank([20], 5.67), km=0.8, x=0.1))))
    assert without_cable.verdict == "pass"
    assert finding(with_cable, "simplified_impedance_factor").status == "review"


@pytest.mark.parametrize(
    "document",
    [
        case(load(50), kv=1),
        case(transformer(load(50)), kv=110, grid={"transmitter": {"nominal_kv": 20}}),
        case(transformer(generator(400))),
        case(transformer(generator(400), SAFE_BANK), generation_only=True),
    ],
)
def test_where_the_factors_do_not_apply(document):
    report = report_of(document)
    assert finding(report, "impedance_factor").status == "not_applicable"
    assert finding(report, "simplified_impedance_factor").status == "not_applicable"
    assert "required_impedance" not in ids(report)


@pytest.mark.parametrize(
    ("rulebook", "given", "used"), [("tor-d3", None, 1), (PNE, None, 0.65), (PNE, 0.8, 0.8)]
)
def test_reactance_factor_of_a_motor(rulebook, given, used):
    report = report_of(case(motor(400, 20, r_over_x=0, reactance_factor=given), hz=200, rulebook=rulebook))
    assert finding(report, "impedance_factor").value == pytest.approx(4 * 0.2 * used)
    assumed = [each.message for each in report.assumptions]
    is_assumed = f"M1: Reactance factor K is taken as {used}." in assumed
    assert is_assumed == (given is None)


@pytest.mark.parametrize(("kva", "noted"), [(450, True), (550, False)])
def test_pne_notes_a_factor_between_clause_and_figure(kva, noted):
    factor = finding(findings_of(case(load(1000), kva=kva, rulebook=PNE)), "impedance_factor")
    assert factor.status == "pass"
    assert ("Figure 10" in factor.message) == noted


def test_a_bound_below_the_limit_is_for_the_engineer(monkeypatch):
    """The two outputs of the bank lie either side of the resonance, which the first bound still holds."""
    document = case(transformer(bank([400], 0), load(13, min_power_kw=1)), hz=1050, kva=250)
    assert finding(report_of(document), "impedance_factor").status == "pass"
    cut_short = functools.partial(greatest_admittance, most_points=1, effort=0)
    monkeypatch.setattr("engine.ripple.site.greatest_admittance", cut_short)
    factor = finding(report_of(document), "impedance_factor")
    assert factor.status == "review"
    assert factor.bound


def test_only_defaults_that_were_used_are_listed():
    assumed = [a.message for a in report_of(case(transformer(load(100), r_over_x=0.2))).assumptions]
    assert "P1: The lowest load is taken as a quarter of the full load." in assumed
    assert "P1: Power factor cos φ is taken as 1." in assumed
    assert not any("R/X" in message for message in assumed)
