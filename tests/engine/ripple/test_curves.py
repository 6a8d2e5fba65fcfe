"""The sweeps and the rankings of states in a report."""

import json
import math

import numpy as np
import pytest

from engine import Report
from tests.engine import oracle
from tests.engine.plants import random_plant
from tests.support.cases import (
    bank,
    case,
    figure_4_1,
    finding,
    inverter,
    line,
    load,
    report_of,
    six_transformers,
    transformer,
)


def sweep(report, view):
    return next(each for each in report.curves.sweeps if each.view == view)


def frequencies_of(curve, kind):
    return [resonance.frequency_hz for resonance in curve.resonances if resonance.kind == kind]


def test_each_step_has_a_series_resonance_from_the_grid_and_a_parallel_one_from_the_busbar():
    """Without losses they lie at 50 √(S/Q) Hz, with S the short-circuit power that the capacitors see."""
    plant = transformer(bank([40] * 4, 0), r_over_x=0.001)
    report = report_of(case(plant, grid={"short_circuit_mva": 100}))
    behind_transformer = 400 / 0.045
    with_grid = 1 / (0.045 / 400 + 1 / 100_000)
    for view, kind, kva in [
        ("connection_point", "series", behind_transformer),
        ("busbar", "parallel", with_grid),
    ]:
        expected = [50 * math.sqrt(kva / kvar) for kvar in (160, 120, 80, 40)]
        assert frequencies_of(sweep(report, view), kind) == pytest.approx(expected, rel=2e-4)


def test_the_busbar_sees_its_neighbour_through_both_transformers():
    own = bank([100], 7, switching="fixed")
    neighbour = transformer(bank([200], 0, switching="fixed"), kva=630)
    curve = sweep(report_of(case(transformer(own), neighbour, grid={"short_circuit_mva": 20})), "busbar")
    for hz, ohm in list(zip(curve.frequency_hz, curve.least_ohm, strict=True))[::40]:
        grid = (0.1 + 1j) * hz / 50 * 20**2 / 20
        upstream = 1 / (1 / grid + oracle.admittances([neighbour], 20, hz)[0]) * (0.4 / 20) ** 2
        leakage = (0.1 + 1j) * hz / 50 * 0.045 * 0.4**2 / 0.4
        expected = 1 / (1 / (upstream + leakage) + oracle.admittances([own], 0.4, hz)[0])
        assert ohm == pytest.approx(abs(expected), rel=1e-5)


def test_the_sweep_covers_its_range_and_meets_the_finding():
    report = report_of(figure_4_1(7))
    curve = sweep(report, "connection_point")
    value = finding(report, "impedance_factor").value
    at = curve.frequency_hz.index(183.33)
    assert (curve.frequency_hz[0], curve.frequency_hz[-1]) == (50, 2500)
    assert curve.least_ohm[at] / curve.base_ohm == pytest.approx(value, rel=1e-5)
    assert curve.traces[0].impedance_ohm[at] == curve.least_ohm[at]


def test_the_range_can_be_set_and_always_holds_the_signal():
    curve = sweep(
        report_of({**figure_4_1(7), "sweep": {"start_hz": 200, "stop_hz": 600}}), "connection_point"
    )
    assert (curve.frequency_hz[0], curve.frequency_hz[-1]) == (183.33, 600)


def test_states_are_ranked_lowest_first():
    document = figure_4_1(7)
    (ranking,) = report_of(document).curves.rankings
    expected = np.sort(1 / abs(oracle.admittances(document["installation"]["equipment"], 20, 183.33)))
    assert ranking.scope == "all"
    assert ranking.state_count == 25
    assert [state.impedance_ohm for state in ranking.states] == pytest.approx(expected)


def test_the_chart_follows_the_deciding_factor():
    report = report_of(case(transformer(bank([40] * 4))))
    assert report.curves.sweeps[0].view == "simplified"
    assert report.curves.sweeps[0].limit == 0.5
    assert report.curves.rankings[0].view == "simplified"


def test_a_large_site_starts_its_ranking_with_the_deciding_state():
    report = report_of(case(*six_transformers(), kva=5236, hz=216.67))
    (ranking,) = report.curves.rankings
    assert ranking.scope == "neighbours"
    assert ranking.state_count == 400**6
    assert ranking.states[0].state == finding(report, "impedance_factor").state
    assert sweep(report, "connection_point").bound


@pytest.mark.parametrize(
    "equipment",
    [
        [transformer()],
        [inverter(10)],
        [line(load(10, min_power_kw=0), r=0, x=0)],
        [line(transformer(load(10)), km=1000, r=50, x=10, c_nf_per_km=5000)],
        *(random_plant(seed)[0] for seed in range(6)),
    ],
)
def test_a_report_is_finite_and_survives_storage(equipment):
    report = report_of(case(*equipment, grid={"short_circuit_mva": 150}))
    assert Report.model_validate(json.loads(json.dumps(report.to_document(), allow_nan=False))) == report
