"""A pipeline without its data is judged by the greatest EMF between any two places on it."""

import math

import numpy as np
import pytest

from tests.support.cases import finding, report_of
from tests.support.studies import MAST, diagram, fault, overhead, railway, section, study, v_per_ka_km

LINE = [[0, 0], [10_000, 0]]
OUT_AND_BACK = [[4000, 50], [6000, 50], [6000, -50], [4000, -50]]
# For each kA and km at 50 m. A short circuit has the expectation factor.
FAULT_V = 0.7 * v_per_ka_km(50)
TRACTION_V = v_per_ka_km(50, 16.7)


def judged(*sources, finding_id="fault_emf_persons", method="te1", **target):
    pipe = {"type": "pipeline", "fault_limit_v": 1000, "normal_limit_v": 60, **target}
    return finding(report_of(study(*sources, target=pipe, method=method)), finding_id)


@pytest.mark.parametrize(("method", "tolerance"), [("te1", 1e-6), ("integral", 0.01)])
def test_a_pipe_that_runs_out_and_back(method, tolerance):
    found = judged(overhead(route=LINE, fault=fault(10)), route=OUT_AND_BACK, method=method)
    assert found.value == pytest.approx(10 * 2 * FAULT_V, rel=tolerance)
    assert found.status == "review"
    assert found.missing == ["target.pipe"]
    assert "From one end of the pipe to the other it is 0 V" in found.message


@pytest.mark.parametrize(
    ("volts", "km", "status"),
    [(1000, 5, "pass"), (1001, 5, "fail"), (200, 5.1, "pass"), (201, 5.1, "review"), (1001, 5.1, "fail")],
)
def test_a_pipe_longer_than_5_km_passes_only_up_to_a_fifth(volts, km, status):
    assert judged(overhead(section(50, km=km), fault=fault(volts / km / FAULT_V))).status == status


def test_a_far_part_makes_a_pipe_long():
    found = judged(overhead(section(200, km=4), section(3000, km=22), fault=fault(3)))
    expected = 0.7 * 3 * (4 * v_per_ka_km(200) + 22 * v_per_ka_km(3000))
    assert found.status == "review"
    assert found.value == pytest.approx(expected)


@pytest.mark.parametrize("length", [{"route": [[4000, 50], [5000, 50], [5000, 4500]]}, {"length_km": 30}])
def test_so_does_a_part_without_any_emf(length):
    found = judged(overhead(route=LINE, fault=fault(5)), **{"route": [[4000, 50], [5000, 50]]} | length)
    assert found.status == "review"
    assert found.value == pytest.approx(5 * FAULT_V)


@pytest.mark.parametrize("seed", range(8))
def test_the_greatest_emf_equals_a_search_of_all_faults_and_places(seed):
    rng = np.random.default_rng(seed)
    metres = rng.choice([10, 30, 100, 900], 7)
    # Each section's length in cells of 10 m, negative where it runs backwards.
    steps = rng.choice([-1, 1, 1], 7) * rng.integers(10, 120, 7)
    start_near_ka, end_near_ka = rng.uniform(10, 40, 2)
    start_far_ka, end_far_ka = rng.uniform(2, 8, 2)

    # A row for a short circuit at every 10 m, and a column for each cell.
    signs = np.repeat(np.sign(steps), abs(steps))
    cells_km = 10 + 0.01 * (signs.cumsum() - signs / 2)
    v_per_ka = 0.7 * 0.01 * signs * np.repeat([v_per_ka_km(each) for each in metres], abs(steps))
    at_km = np.linspace(0, 20, 2001)[:, None]
    from_start_ka = 1 / np.interp(at_km, (0, 20), (1 / start_near_ka, 1 / start_far_ka))
    from_end_ka = 1 / np.interp(at_km, (0, 20), (1 / end_far_ka, 1 / end_near_ka))
    from_start_v = from_start_ka * v_per_ka * (cells_km < at_km)
    from_end_v = -from_end_ka * v_per_ka * (cells_km > at_km)
    summed_v = np.cumsum([from_start_v, from_end_v, from_start_v + from_end_v], axis=2)
    from_the_pipes_start_v = np.pad(summed_v, ((0, 0), (0, 0), (1, 0)))
    searched_v = np.ptp(from_the_pipes_start_v, axis=2).max()

    sections = [
        section(float(distance_m), km=abs(int(cells)) / 100, backwards=bool(cells < 0))
        for distance_m, cells in zip(metres, steps, strict=True)
    ]
    fed = fault(
        None,
        from_start=diagram((0, start_near_ka), (20, start_far_ka)),
        from_end=diagram((0, end_far_ka), (20, end_near_ka)),
    )
    assert judged(overhead(*sections, start_km=10, fault=fed)).value == pytest.approx(searched_v, rel=1e-3)


def test_normal_operation_does_not_cancel_on_the_way_back():
    source = railway(route=LINE, normal={"current_ka": 1})
    found = judged(source, finding_id="normal_emf", route=OUT_AND_BACK)
    assert found.status == "review"
    assert found.value == pytest.approx(2 * TRACTION_V)


def test_three_phase_operation_does_not_cancel_on_the_way_back():
    normal = {"current_ka": 1, "phases_m": MAST}
    there = section(50, km=2)
    back = section(50, km=2, backwards=True)
    one_way = judged(overhead(there, normal=normal), finding_id="normal_emf")
    out_and_back = judged(overhead(there, back, normal=normal), finding_id="normal_emf")
    assert out_and_back.value == pytest.approx(one_way.value)


def test_nothing_compensates_on_one_side_of_a_feed_boundary():
    normal = {"from_start": diagram((0, 1), (20, 0.4)), "from_end": diagram((0, 0.4), (20, 1))}
    found = judged(railway(section(50, km=3.1), start_km=7, normal=normal), finding_id="normal_emf")
    assert found.value == pytest.approx(3 * 0.745 * TRACTION_V)


def test_sources_add_between_the_same_two_places():
    """One railway acts on the first 2 km, which run out and back. The other acts on the last leg."""
    pipe = [[0, 50], [1000, 50], [0, 50], [0, 1050]]
    along = railway(route=[[-100, 0], [5000, 0]], normal={"current_ka": 1})
    across = railway(route=[[-50, -100], [-50, 5000]], normal={"current_ka": 0.5})
    found = judged(along, across, finding_id="normal_emf", route=pipe)
    assert found.value == pytest.approx(math.hypot(1, 0.5) * TRACTION_V, rel=1e-3)


def test_a_short_stated_length_does_not_hide_a_long_route():
    pipe = {"type": "pipeline", "fault_limit_v": 1000, "route": [[0, 0], [30_000, 0]], "length_km": 2}
    report = report_of(study(overhead(section(50, km=2), fault=fault(3)), target=pipe, crs="local"))
    assert finding(report, "fault_emf_persons").missing == ["target.pipe"]


def test_a_pipe_without_any_limit_never_passes():
    report = report_of(study(overhead(section(1100, km=20), neutral="isolated"), target={"type": "pipeline"}))
    assert finding(report, "fault_emf_persons").missing == ["target.fault_limit_v"]
    assert finding(report, "normal_emf").missing == ["target.normal_limit_v"]


@pytest.mark.parametrize(
    ("sections", "ka"),
    [([section(50, km=6)], 1), ([section(50, km=2), section(50, km=2, backwards=True)], 10)],
    ids=["a long pipe", "a part above the limit"],
)
def test_the_finding_says_what_the_applicant_must_give_and_names_no_field(sections, ka):
    found = judged(overhead(*sections, fault=fault(ka)))
    assert "diameter, coating, ends, earths and insulating joints" in found.message
    assert "target.pipe" not in found.message


def test_a_measure_says_that_a_long_pipe_still_needs_its_voltage_to_soil():
    pipe = {"type": "pipeline", "fault_limit_v": 1000}
    report = report_of(study(overhead(section(100, km=8), fault=fault(3)), target=pipe))
    (further,) = (each for each in report.protection if each.kind == "distance")
    assert "above 200 V its voltage to soil is needed" in further.details[-1].render()


def test_the_cross_check_warns_of_a_part_that_exceeds_the_limit():
    """Projection sees nothing of a pipe that runs out and back beyond the line's end."""
    pipe = {"type": "pipeline", "fault_limit_v": 50, "route": [[10_050, 9], [12_000, 9], [10_050, -9]]}
    report = report_of(study(overhead(route=LINE, fault=fault(10)), target=pipe))
    assert "Warning" in finding(report, "cross_check").message


@pytest.mark.parametrize("sheath", ["aluminium_smooth", 0.4])
def test_a_cable_sheath_does_not_pass_a_pipe(sheath):
    found = judged(overhead(section(100, km=2), fault=fault(10)), reduction={"sheath": sheath})
    assert found.status == "review"
    assert found.missing == ["target.reduction.sheath"]


def test_the_operators_limit_is_not_cited_as_one_of_te_3():
    assert "TE 3" not in judged(overhead(section(100), fault=fault(1))).clause
