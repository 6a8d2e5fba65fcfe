"""The rules on generation and on emissions, on both sides of each limit."""

import pytest

from engine.report.document import verdict_of
from tests.support.cases import (
    PNE,
    case,
    finding,
    findings_of,
    generator,
    inverter,
    load,
    report_of,
    transformer,
)

TOR = "tor-d3"
# The voltage in kV, and the exempt kVA at a connection point and in the area.
THRESHOLDS = [(0.4, 5, 10), (20, 500, 1000), (110, 5000, 10_000)]


def plant(*equipment, area=0, **options):
    return findings_of(case(*equipment, grid={"area_generation_kva": area}, **options))


@pytest.mark.parametrize(("rulebook", "beyond"), [(TOR, "review"), (PNE, "info")])
@pytest.mark.parametrize(("kv", "own", "area"), THRESHOLDS)
def test_both_sides_of_both_thresholds(rulebook, beyond, kv, own, area):
    def generating(kva, already):
        return plant(generator(kva / 2, count=2), area=already, kv=kv, rulebook=rulebook)

    at_both_thresholds = generating(own, already=area - own)
    assert finding(at_both_thresholds, "generation_at_connection").status == "pass"
    assert finding(at_both_thresholds, "generation_in_area").status == "pass"
    assert verdict_of(at_both_thresholds) == "pass"

    too_large = generating(own * 1.01, already=0)
    assert finding(too_large, "generation_at_connection").status == beyond
    assert finding(too_large, "generation_in_area").status == "pass"
    assert verdict_of(too_large) == "review"

    in_a_full_area = generating(own, already=area - own + 0.1)
    assert finding(in_a_full_area, "generation_at_connection").status == "pass"
    assert finding(in_a_full_area, "generation_in_area").status == beyond
    assert verdict_of(in_a_full_area) == "review"


@pytest.mark.parametrize(
    ("kva", "area", "verdict"), [(20, 20, "pass"), (21, 0, "review"), (20, 21, "review")]
)
def test_pne_allows_more_photovoltaics_in_low_voltage(kva, area, verdict):
    found = plant(inverter(kva, photovoltaic=True), area=area, kv=0.4, rulebook=PNE, emissions=[])
    assert finding(found, "generation_at_connection").limit == 20
    assert finding(found, "generation_in_area").limit == 40
    assert verdict_of(found) == verdict


@pytest.mark.parametrize(
    ("rulebook", "kva", "status"), [(TOR, 400, "review"), (PNE, 400, "review"), (PNE, 600, "info")]
)
def test_an_unknown_area_total_is_review_where_it_could_matter(rulebook, kva, status):
    found = finding(plant(generator(kva), area=None, rulebook=rulebook), "generation_in_area")
    assert found.status == status
    assert found.missing == ["grid.area_generation_kva"]
    assert "The operator must supply" in found.message


@pytest.mark.parametrize("rulebook", [TOR, PNE])
def test_an_inverter_is_exempt_without_a_filter_and_with_its_emissions_declared(rulebook):
    def verdict(emissions, **fields):
        station = transformer(inverter(5000, **fields))
        return verdict_of(plant(station, area=None, rulebook=rulebook, emissions=emissions))

    assert verdict([]) == "pass"
    assert verdict(None) == "review"
    assert verdict([], filter_kvar=20) == "review"


def emitting(*emissions, grid=None, equipment=()):
    """Each emission is its frequency with a voltage in % of Un, or with its further fields."""
    listed = [
        {"frequency_hz": hz, **({"voltage_pct": amount} if isinstance(amount, float) else amount)}
        for hz, amount in emissions
    ]
    return findings_of(case(transformer(load(300), *equipment), hz=216.67, grid=grid, emissions=listed))


@pytest.mark.parametrize(
    ("name", "hz", "pct", "status"),
    [
        ("disturbance_at_ripple", 216.67, 0.1, "pass"),
        ("disturbance_at_ripple", 221.67, 0.101, "fail"),
        ("disturbance_at_ripple", 221.7, 5.0, "pass"),
        ("disturbance_at_sidebands", 116.67, 0.3, "pass"),
        ("disturbance_at_sidebands", 116.67, 0.301, "fail"),
        ("disturbance_at_sidebands", 311.67, 0.301, "fail"),
        ("disturbance_at_sidebands", 311.6, 5.0, "pass"),
    ],
)
def test_both_sides_of_limit_and_band(name, hz, pct, status):
    assert finding(emitting((hz, pct)), name).status == status


def test_a_current_becomes_a_voltage_across_the_grid():
    current = (215, {"current_a": 0.8})
    found = finding(emitting(current, grid={"short_circuit_mva": 100}), "disturbance_at_ripple")
    assert found.value == pytest.approx(100 * 0.8 * abs(0.1 + 1j) * 4.3 * 4 / (20_000 / 3**0.5))
    assert finding(emitting(current), "disturbance_at_ripple").missing == ["grid.short_circuit_mva"]
    assert finding(emitting(current, (216, 0.2)), "disturbance_at_ripple").status == "fail"


def test_emitters_add_with_those_in_the_area_but_a_quiet_site_does_not_answer_for_them():
    area = {"area_emissions": [{"frequency_hz": 218, "voltage_pct": 0.12}]}
    loud = emitting((215, 0.03), (217, 0.04), grid=area)
    assert finding(loud, "disturbance_at_ripple").value == pytest.approx(0.13)
    assert finding(emitting((550, 1.0), grid=area), "disturbance_at_ripple").status == "pass"


def test_two_sidebands_that_hold_only_apart_are_for_the_engineer():
    assert finding(emitting((116.67, 0.25), (316.67, 0.25)), "disturbance_at_sidebands").status == "review"


@pytest.mark.parametrize(
    ("fields", "status"),
    [
        ({"injected_hz": [250, 350]}, "pass"),
        ({"injected_hz": [220]}, "fail"),
        ({"broadband": True}, "fail"),
        ({}, "review"),
    ],
)
def test_an_active_filter_must_not_inject_in_the_band(fields, status):
    active = {"type": "active_filter", "rated_kva": 50, **fields}
    assert finding(emitting(equipment=[active]), "disturbance_at_ripple").status == status


def test_the_report_says_what_an_approval_adds_to_the_area():
    emissions = [{"frequency_hz": 50, "current_a": 10}]
    report = report_of(
        case(generator(200, count=2), inverter(900), grid={"short_circuit_mva": 100}, emissions=emissions)
    )
    assert report.contribution.generation_kva == 400
    assert report.contribution.emissions == [
        {"frequency_hz": 50, "voltage_pct": pytest.approx(0.348, abs=0.001)}
    ]
