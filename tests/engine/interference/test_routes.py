"""Both methods on routes: closed forms, a plain double sum, and what must not change."""

import math
from itertools import pairwise

import numpy as np
import pytest
from pyproj import Geod, Transformer
from scipy.integrate import quad

from engine import CaseError
from tests.support.cases import finding, report_of
from tests.support.studies import MAST, cable, diagram, fault, overhead, study, v_per_ka_km, winding

STRAIGHT = [[-5000, 0], [5000, 0]]


def report_for(source, target, kind=overhead, case=None, **fields):
    source = kind(route=np.asarray(source).tolist(), **({"fault": fault()} | fields))
    return report_of(study(source, target={"route": np.asarray(target).tolist()}, **(case or {})))


def both(*routes, **fields):
    """Returns the voltage in a short circuit by each method."""
    return report_for(*routes, **fields).curves.sources[0].fault_v


def elements_of(route, step_m):
    """Returns the middles of short pieces of the route, and each piece as a vector. Both are complex."""
    points = np.array(route) @ [1, 1j]
    cuts = [np.linspace(a, b, 2 + int(abs(b - a) / step_m)) for a, b in pairwise(points)]
    middles = np.concatenate([(each[1:] + each[:-1]) / 2 for each in cuts])
    return middles, np.concatenate([np.diff(each) for each in cuts])


def double_sum(source, target, step_m=10):
    """Returns the coupling in V/kA at 50 Hz and 50 Ω·m, summed over every pair of short pieces."""
    source_places, source_vectors = elements_of(source, step_m)
    target_places, target_vectors = elements_of(target, step_m)
    r = np.maximum(abs(source_places[:, None] - target_places), 6)
    gamma = np.sqrt(8e-7j * np.pi**2)
    kernel = 50 / (2 * np.pi * r**3) * (1 - (1 + gamma * r) * np.exp(-gamma * r))
    scalar_products = (source_vectors[:, None] * target_vectors.conj()).real
    return 1000 * abs((kernel * scalar_products).sum())


def test_a_crossing_counts_no_distance_under_6_m():
    report = report_for(STRAIGHT, [[0, -100], [600, 100]])
    (curves,) = report.curves.sources
    assert curves.fault_v["te1"] == pytest.approx(0.006 * (6 * v_per_ka_km(6) + quad(v_per_ka_km, 6, 100)[0]))
    assert curves.plan.crossings == [[0, 0]]
    assert any("under 6 m" in each.message for each in report.assumptions)


@pytest.mark.parametrize(
    ("kind", "fields", "metres"),
    [(overhead, {"least_distance_m": 2}, 2), (cable, {"height_m": -1.6}, 0.8), (overhead, {}, 6)],
)
def test_the_least_distance(kind, fields, metres):
    found = both(STRAIGHT, [[0, 0.1], [1000, 0.1]], kind=kind, **fields)
    assert found["te1"] == pytest.approx(v_per_ka_km(metres))


def test_a_square_crossing_induces_nothing():
    assert both(STRAIGHT, [[0, -500], [0, 500]]) == pytest.approx({"te1": 0, "integral": 0}, abs=1e-6)


def test_a_target_that_turns_back_subtracts():
    found = both(STRAIGHT, [[0, 50], [2000, 50], [2000, 300], [1500, 300]])
    assert found["te1"] == pytest.approx(2 * v_per_ka_km(50) - 0.5 * v_per_ka_km(300))


@pytest.mark.parametrize("metres", [10, 50, 200, 500])
def test_both_methods_agree_for_long_parallel_lines(metres):
    found = both([[-40_000, 0], [40_000, 0]], [[-2000, metres], [2000, metres]])
    assert found["integral"] == pytest.approx(found["te1"], rel=0.02)
    if metres == 200:
        assert found["integral"] == pytest.approx(4 * math.hypot(44.505, 76.780), rel=1e-3)


@pytest.mark.parametrize("seed", range(4))
def test_the_integral_equals_a_plain_double_sum(seed):
    rng = np.random.default_rng(seed)
    source, target = (np.cumsum(rng.uniform((-100, -400), (700, 400), (6, 2)), axis=0) for _ in range(2))
    assert both(source, target)["integral"] == pytest.approx(double_sum(source, target, 2), rel=0.003)


@pytest.mark.parametrize("seed", range(6))
def test_moving_turning_reversing_and_splitting_change_nothing(seed):
    rng = np.random.default_rng(seed)
    source = np.array(winding(8, 25, seed))
    target = np.array(winding(6, 30, 100 + seed, aside_m=120))
    end_km = np.hypot(*np.diff(source, axis=0).T).sum() / 1000

    def results(source, target, reverse=False):
        """Returns three voltages. On a reversed source, the infeeds and the mast's sides are swapped."""
        from_start = [(0, 12), (end_km, 3)]
        from_end = [(0, 4), (end_km, 15)]
        phases_m = MAST
        if reverse:
            from_start, from_end = ([(end_km - km, ka) for km, ka in each] for each in (from_end, from_start))
            phases_m = [[-right_m, height_m] for right_m, height_m in MAST]
        fed = fault(None, from_start=diagram(*from_start), from_end=diagram(*from_end))
        normal = {"current_ka": 1, "phases_m": phases_m}
        (curves,) = report_for(source, target, fault=fed, normal=normal).curves.sources
        return [curves.fault_v["te1"], curves.fault_v["integral"], curves.normal_v["te1"]]

    def split(route):
        """Returns the same route with further points on some of its pieces."""
        at = np.unique(rng.integers(1, len(route), 10))
        shares = rng.random((len(at), 1))
        return np.insert(route, at, route[at - 1] + shares * (route[at] - route[at - 1]), axis=0)

    angle = rng.uniform(0, 7)
    shift = rng.uniform(-1e6, 1e6, 2)
    turn = np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])
    expected = results(source, target)
    assert min(expected) > 1
    assert results(source @ turn + shift, target @ turn + shift) == pytest.approx(expected, rel=1e-4)
    assert results(source[::-1], target[::-1], reverse=True) == pytest.approx(expected, rel=1e-3)
    assert results(source, target[::-1]) == pytest.approx(expected, rel=1e-3)
    assert results(split(source), split(target)) == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize("code", [4326, 3857, 31287, 25833, 31256, 5514])
def test_lengths_are_true_in_every_coordinate_system(code):
    earth = Geod(ellps="WGS84")
    into = Transformer.from_crs(4326, code, always_xy=True)
    aside = earth.fwd(16, 48.7, 90, 100)[:2]
    routes = [[(16, 48.65), (16, 48.8)], [aside, earth.fwd(*aside, 0, 2000)[:2]]]
    source, target = ([[*into.transform(*point), 215] for point in route] for route in routes)
    found = both(source, target, case={"crs": f"EPSG:{code}"})
    assert found["te1"] == pytest.approx(2 * v_per_ka_km(100), rel=1e-3)


def test_routes_far_apart_are_not_a_pass():
    report = report_for([[16, 48], [16.1, 48]], [[48, 16], [48, 16.1]], case={"crs": "EPSG:4326"})
    assert report.verdict == "review"
    assert "check both routes" in report.message
    assert finding(report, "fault_emf_persons").value is None


@pytest.mark.parametrize(
    ("route", "code", "message"),
    [
        ([[600_000, 480_000], [601_000, 480_000]], "EPSG:4326", "not longitude and latitude"),
        ([[16, 48], [16.1, 48]], "EPSG:31287", "Check the coordinate system"),
        ([[16, 48], [16, 48]], "EPSG:4326", "two different points"),
        ([[16, 48], ["16", 48]], "EPSG:4326", "Point 2"),
        ([[16, 48], [16.1, 48]], "+init=/etc/hosts", "EPSG code"),
    ],
)
def test_a_route_that_cannot_be_is_refused(route, code, message):
    with pytest.raises(CaseError, match=message):
        report_of(study(overhead(route=route), target={"route": route}, crs=code))


def test_the_cross_check_warns_where_projection_misses_the_outside_of_a_bend():
    source, target = [[-3000, 0], [0, 0], [0, -3000]], [[10, 400], [400, 10]]
    report = report_for(source, target, fault=fault(5, 5), nothing_near=True)
    assert report.curves.sources[0].fault_v == pytest.approx(
        {"te1": 0, "integral": 5 * double_sum(source, target)}, rel=0.003
    )
    assert finding(report, "fault_emf_persons").status == "pass"
    assert "exceeds its limit of 60 V" in report.warnings[0].render()
    assert report_for(source, target, case={"method": "integral"}, fault=fault(5, 5)).verdict == "fail"


@pytest.mark.parametrize("method", ["te1", "integral"])
def test_the_curves_end_at_the_judged_voltage(method):
    fed = fault(None, from_start=diagram((0, 12), (12, 3)), from_end=diagram((0, 4), (12, 15)))
    report = report_for(winding(10, 40, 1), winding(6, 30, 2, 150), case={"method": method}, fault=fed)
    (curves,) = report.curves.sources
    value = finding(report, "fault_emf_persons").value
    assert curves.along.volts[-1] == pytest.approx(value, rel=1e-3)
    assert max(map(max, curves.fault_profile.volts.values())) == pytest.approx(value, rel=1e-4)
    assert np.diff(curves.along.km) @ curves.plan.target_v_per_km == pytest.approx(value, rel=1e-3)


@pytest.mark.parametrize(("crs", "is_doubted"), [("EPSG:4326", False), ("EPSG:4004", True)])
def test_a_system_without_a_datum_shift_stops_a_pass(crs, is_doubted):
    """EPSG:4004 is an unknown datum on Bessel's ellipsoid."""
    report = report_for([[16, 48], [16.1, 48]], [[16, 48.01], [16.1, 48.01]], case={"crs": crs})
    doubts = [each.status for each in report.findings if each.id == "route_place"]
    assert doubts == (["review"] if is_doubted else [])
