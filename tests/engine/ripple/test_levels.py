"""Most cases here divide the signal between two resistances, whose result needs no solver."""

import numpy as np
import pytest

from engine.report.document import verdict_of
from tests.engine import oracle
from tests.support.cases import (
    PNE,
    bank,
    blocking,
    case,
    finding,
    findings_of,
    generator,
    ids,
    line,
    load,
    power_station,
    report_of,
    transformer,
)

LEVELS = {"measured_level_pct": 2, "operate_level_pct": 0.8}


def resistor(ohm, *equipment):
    """A line that is a pure resistance."""
    return line(*equipment, km=ohm, r=1, x=0)


def steady(kw):
    """A resistive load that never varies."""
    return load(kw, min_power_kw=kw)


def pne(*equipment, kv=20, **grid):
    """The findings under PNE at 200 Hz, with so much contracted power that the impedance factor holds."""
    return findings_of(case(*equipment, kv=kv, kva=100_000, hz=200, rulebook=PNE, grid=grid))


def test_pne_example_1():
    found = findings_of(power_station(km=20))
    assert finding(found, "level_drop").value == pytest.approx(29, abs=0.15)
    assert finding(found, "transmitter_load").value == pytest.approx(10.4, abs=0.05)
    assert finding(found, "level_drop").status == "fail"
    assert finding(found, "lowest_level").limit == pytest.approx(1.56)


def test_pne_example_2_without_its_rounding():
    """It prints 3.5 % and 1.76 %, from rounding first and from a slip. The current is as printed."""
    found = findings_of(power_station(km=1.7))
    assert finding(found, "level_drop").value == pytest.approx(100 * (1 - 86.53 / 89.5), abs=0.03)
    assert finding(found, "lowest_level").value == pytest.approx(1.74, abs=0.005)
    assert finding(found, "transmitter_load").value == pytest.approx(14.17, abs=0.02)
    assert verdict_of(found) == "review"


def test_the_working_can_be_followed_with_a_pocket_calculator():
    drop = finding(findings_of(power_station(km=20)), "level_drop")
    step = {each.name: each.value for each in drop.working}
    feed = complex(step["feed_r_ohm"], step["feed_x_ohm"])
    own = complex(step["installation_r_ohm"], step["installation_x_ohm"])
    assert feed == pytest.approx(6.9 + 34.7j, abs=0.06)
    assert own == pytest.approx(8.6 + 86.1j, abs=0.05)
    assert drop.value == pytest.approx(100 * (1 - abs(own / (own + feed))))


@pytest.mark.parametrize(("drop", "status"), [(4.99, "pass"), (5.01, "fail")])
def test_level_drop_of_generation(drop, status):
    """A generator of 320 Ω behind a reactance."""
    feed = [line(km=320 * drop / (100 - drop) / 4, r=0, x=1)]
    found = finding(pne(generator(1000, 20, r_over_x=0), feed=feed, **LEVELS), "level_drop")
    assert found.value == pytest.approx(drop)
    assert found.status == status


def test_level_drop_only_informs_for_a_consumer_and_under_tor():
    assert finding(pne(steady(4000), feed=[resistor(100)], **LEVELS), "level_drop").status == "info"
    assert finding(findings_of({**power_station(km=20), "rulebook": "tor-d3"}), "level_drop").status == "info"


@pytest.mark.parametrize(("kv", "factor"), [(0.4, 1.5), (20, 1.9), (110, 2)])
@pytest.mark.parametrize(("margin", "status"), [(1.001, "pass"), (0.999, "fail")])
def test_lowest_level(kv, factor, margin, status):
    """Feed and load have the same resistance, so the level halves."""
    found = pne(
        steady(kv**2 * 1000 / 100),
        kv=kv,
        feed=[resistor(100)],
        operate_level_pct=1,
        measured_level_pct=2 * factor * margin,
    )
    level = finding(found, "lowest_level")
    assert level.value == pytest.approx(factor * margin)
    assert level.limit == factor
    assert level.status == status


@pytest.mark.parametrize(
    ("kv", "measured", "status"),
    [(20, 2.09, "pass"), (20, 2.08, "review"), (110, 2.2, "pass"), (0.4, 9, "review")],
)
def test_without_a_feed_a_consumer_needs_a_reserve(kv, measured, status):
    found = finding(pne(load(100), kv=kv, measured_level_pct=measured, operate_level_pct=1), "lowest_level")
    assert found.status == status
    assert found.missing == ([] if status == "pass" else ["grid.feed"])


def test_missing_data_names_the_field_and_who_supplies_it():
    found = pne(generator(900))
    assert finding(found, "lowest_level").missing == [
        "grid.measured_level_pct",
        "grid.operate_level_pct",
        "grid.feed",
    ]
    assert finding(found, "level_drop").message == "The operator must supply the feed from the transmitter."
    assert finding(found, "transmitter_load").status == "review"


@pytest.mark.parametrize(("own_measurement", "value", "status"), [(None, 1, "fail"), (3.2, 1.6, "pass")])
def test_the_minimum_must_hold_in_each_abnormal_state(own_measurement, value, status):
    abnormal = {"name": "Line out", "feed": [resistor(100)], "measured_level_pct": own_measurement}
    found = finding(
        pne(steady(4000), feed=[resistor(1)], abnormal_feeds=[abnormal], **LEVELS), "lowest_level"
    )
    assert found.value == pytest.approx(value)
    assert found.status == status
    assert "“Line out”" in found.message


def test_an_abnormal_state_also_loses_level_to_what_already_hangs_on_it():
    abnormal = {"name": "Long way", "feed": [resistor(300, steady(4000))]}
    found = pne(steady(0.01), feed=[resistor(100, steady(4000))], abnormal_feeds=[abnormal], **LEVELS)
    assert finding(found, "lowest_level").value == pytest.approx(2 * 0.25 / 0.5, rel=1e-4)


@pytest.mark.parametrize(("kw", "status"), [(8000, "pass"), (16_000, "fail")])
def test_the_minimum_must_hold_in_the_operators_network_behind_the_transformer(kw, status):
    """The transformer has j0.048 per unit of 1 MVA, and the loads add to one resistance."""
    plant = transformer(steady(4000), kva=10_000, uk=12, kv=22, r_over_x=0)
    found = finding(pne(plant, kv=110, feed=[], shared_mv_load_kw=kw, **LEVELS), "lowest_level")
    assert found.value == pytest.approx(2 / abs(1 + 0.048j * (4 + kw / 1000)))
    assert found.limit == pytest.approx(1.52)
    assert found.status == status


@pytest.mark.parametrize(("measured", "status"), [(4.5, "pass"), (4.51, "fail")])
def test_highest_level(measured, status):
    """A capacitor of 100 Ω behind a reactance of 50 Ω doubles the level."""
    found = finding(
        pne(bank([1000], 0), feed=[line(km=12.5, r=0, x=1)], measured_level_pct=measured), "highest_level"
    )
    assert found.value == pytest.approx(2 * measured)
    assert found.limit == 9
    assert found.status == status


def at_busbar(*equipment, kv=20, **transmitter):
    """The finding `transmitter_load` on a site at the transmitter's own busbar."""
    return finding(
        pne(*equipment, kv=kv, feed=[], transmitter={"level_pct": 2, **transmitter}), "transmitter_load"
    )


@pytest.mark.parametrize(("kv", "limit"), [(20, 2), (110, 5)])
@pytest.mark.parametrize(("margin", "status"), [(0.999, "pass"), (1.001, "review")])
def test_transmitter_load(kv, limit, margin, status):
    """A resistive load draws 2 % of its 50 Hz current."""
    found = at_busbar(steady(margin * limit / 0.02 * 3**0.5 * kv), kv=kv, current_a=10, max_current_a=100)
    assert found.value == pytest.approx(margin * limit)
    assert found.limit == limit
    assert found.status == status


def test_a_transmitter_near_its_maximum_takes_only_plants_with_measures():
    small = generator(10)
    blocked = blocking(generator(10), hz=200, mh=1000)
    assert at_busbar(small, current_a=80, max_current_a=100).status == "pass"
    assert at_busbar(small, current_a=81, max_current_a=100).status == "fail"
    assert at_busbar(blocked, current_a=81, max_current_a=100).status == "pass"
    assert at_busbar(blocked, small, current_a=81, max_current_a=100).status == "fail"
    assert at_busbar(small).missing == ["grid.transmitter.current_a", "grid.transmitter.max_current_a"]


def test_transmitter_load_only_informs_for_a_consumer_in_the_network():
    found = pne(
        steady(90_000),
        feed=[resistor(1)],
        transmitter={"level_pct": 2, "current_a": 99, "max_current_a": 100},
    )
    assert finding(found, "transmitter_load").status == "info"


def tor_lv(*equipment, hz=200, feed=None, **grid):
    """The distribution transformer has j0.064 Ω at 200 Hz."""
    feed = feed or [transformer(kva=400, uk=4, r_over_x=0)]
    return findings_of(
        case(
            *equipment,
            kv=0.4,
            hz=hz,
            grid={"transmitter": {"nominal_kv": 20, "level_pct": 3}, "feed": feed, **grid},
        )
    )


@pytest.mark.parametrize(("hz", "limit"), [(200, 25), (400, 50)])
@pytest.mark.parametrize(("excess", "status"), [(-0.1, "pass"), (0.1, "fail")])
def test_lv_level_drop(hz, limit, excess, status):
    """From 250 Hz, σ is 3 % over 1 %."""
    reactance_ohm = 0.064 * hz / 200
    ratio = 1 - (limit + excess) / 100
    kw = 160 / reactance_ohm * (1 / ratio**2 - 1) ** 0.5
    found = finding(tor_lv(steady(kw), hz=hz, operate_level_pct=1), "lv_level_drop")
    assert found.value == pytest.approx(limit + excess)
    assert found.limit == limit
    assert found.status == status


@pytest.mark.parametrize(("rise", "status"), [(49.9, "pass"), (50.1, "fail")])
def test_lv_level_rise(rise, status):
    """A capacitor with the susceptance B behind a reactance X raises the level by 1 / (1 − B X)."""
    susceptance = (1 - 1 / (1 + rise / 100)) / 0.064
    kvar = susceptance * 160 / 4
    found = finding(tor_lv(bank([kvar], 0)), "lv_level_rise")
    assert found.value == pytest.approx(rise)
    assert found.limit == 50
    assert found.status == status


def test_lv_levels_count_existing_equipment_and_start_at_the_transformer():
    low = [transformer(load(120), kva=400, uk=4), line(bank([20, 20]), km=0.2, x=0.08)]
    own = [load(150, cos_phi=0.8), bank([50, 50])]
    levels = np.array([state[2] for state in oracle.feed_states(low, 20, 194, own)])
    found = tor_lv(*own, hz=194, feed=[line(load(3000), km=30), *low])
    assert finding(found, "lv_level_drop").value == pytest.approx(100 * (1 - levels.min()))
    assert finding(found, "lv_level_rise").value == pytest.approx(100 * (levels.max() - 1))


@pytest.mark.parametrize("grid", [{}, {"feed": [line()]}])
def test_lv_levels_need_a_feed_through_the_transformer(grid):
    found = findings_of(case(load(10), kv=0.4, grid=grid))
    assert finding(found, "lv_level_drop").status == "review"
    assert finding(found, "lv_level_rise").status == "review"
    assert "lv_level_drop" not in ids(findings_of(case(load(10), kv=0.4, grid=grid, rulebook=PNE)))


def measured(*hz):
    rows = {"frequency_hz": list(hz), "r_ohm": [300] * len(hz), "x_ohm": [400] * len(hz)}
    return {"type": "measured_impedance", **rows, "includes_loads": True}


def test_a_measured_impedance_is_never_extrapolated():
    report = report_of(case(measured(170, 200), hz=[183.33, 216.67]))
    inside = finding(report, "impedance_factor", 183.33)
    outside = finding(report, "impedance_factor", 216.67)
    assert inside.value == pytest.approx(0.5)
    assert inside.status == "pass"
    assert outside.status == "review"
    assert outside.missing == ["installation.equipment[0].frequency_hz"]
    swept_hz = report.curves.sweeps[0].frequency_hz
    assert swept_hz[0] == 170
    assert swept_hz[-1] == 200


def test_one_measured_frequency_gives_a_verdict_without_a_sweep():
    report = report_of(case(measured(183.33)))
    assert report.verdict == "pass"
    assert report.curves.sweeps == []


def test_an_override_decides_and_shows_its_reason():
    override = {"limit": "impedance_factor_mv", "value": 0.6, "reason": "Few loads here."}
    report = report_of(case(measured(183.33), grid={"limit_overrides": [override]}))
    factor = finding(report, "impedance_factor")
    assert factor.limit == 0.6
    assert factor.status == "fail"
    assert finding(report, "required_impedance").value == 600
    assert "in place of 0.4" in factor.message
    assert "Few loads here." in factor.message
    assert any("Few loads here." in each.message for each in report.assumptions)


def test_a_feed_that_starts_with_the_distribution_transformer_needs_no_transmitter():
    found = findings_of(case(steady(2500), kv=0.4, hz=200, grid={"feed": [transformer(uk=4, r_over_x=0)]}))
    assert finding(found, "lv_level_drop").value == pytest.approx(100 * (1 - 0.5**0.5))
