"""One plant gets one verdict however it is entered, and what is unknown never counts as harmless.

The expected values are from complex voltage division or the closed form of the circuit.
"""

import pytest

from engine.report.document import verdict_of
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

LEVELS = {"operate_level_pct": 0.78, "measured_level_pct": 1.8, "short_circuit_mva": 200}
OVERLOADED = {"level_pct": 2, "current_a": 95, "max_current_a": 100}
VILLAGE = {
    "feed": [transformer(kva=630, uk=4), line(km=0.05, r=0.2, x=0.08)],
    "transmitter": {"level_pct": 2, "nominal_kv": 20},
    "operate_level_pct": 0.78,
}


def verdict(document):
    return verdict_of(findings_of(document))


def tuned(steps, hz, **fields):
    """A bank that is entered by its tuning, as a filter is."""
    return {"type": "capacitor_bank", "steps_kvar": steps, "tuned_hz": [hz] * len(steps), **fields}


def table(*hz, r=1, x=1, **fields):
    """A measured impedance that is the same at each of these frequencies."""
    rows = {"frequency_hz": list(hz), "r_ohm": [r] * len(hz), "x_ohm": [x] * len(hz)}
    return {"type": "measured_impedance", **rows, **fields}


def workshop(*more, kw=400, kva=500, **options):
    """A consumer in MV, with this equipment beside its load."""
    return case(transformer(load(kw, cos_phi=0.85), *more, kva=630, uk=6), kva=kva, **options)


def in_village(*equipment, kva=100, hz=216.67, grid=None, **options):
    """A site in LV, 50 m from its distribution transformer."""
    return case(*equipment, kva=kva, kv=0.4, hz=hz, grid=VILLAGE | (grid or {}), **options)


def solar_park(*more, **options):
    station = transformer(inverter(2000, photovoltaic=True), *more, kva=2500, uk=6)
    return case(station, kva=2000, **{"emissions": [], "generation_only": True, **options})


@pytest.mark.parametrize("is_stated", [True, False])
def test_a_filter_beside_an_inverter_ends_its_exemption(is_stated):
    grid = {**LEVELS, "feed": [line(km=8, r=0.31, x=0.36)], "area_generation_kva": 0}
    park = solar_park(
        tuned([800], 245, switching="fixed"), hz=216.67, rulebook=PNE, grid=grid, generation_only=is_stated
    )
    findings = findings_of(park)
    assert finding(findings, "level_drop").value == pytest.approx(42.359, rel=1e-4)
    assert finding(findings, "level_drop").status == "fail"
    assert finding(findings, "lowest_level").value == pytest.approx(1.0375, rel=1e-4)


@pytest.mark.parametrize(
    "beside",
    [
        bank([200] * 4, 7),
        table(183),
        {"type": "active_filter", "rated_kva": 900, "filter_kvar": 200, "injected_hz": [250]},
        {"type": "phase_load", "power_kw": 1, "capacitor_kvar": 200, "detuning_pct": 7},
    ],
)
def test_under_tor_any_circuit_beside_an_inverter_goes_to_an_engineer(beside):
    assert verdict(solar_park()) == "pass"
    assert finding(findings_of(solar_park(beside)), "generation_at_connection").status == "review"


@pytest.mark.parametrize(
    ("compensation", "expected"), [(bank([40], 14), "pass"), (bank([50] * 4, 7), "review")]
)
def test_a_generator_keeps_its_exemption_unless_its_bank_resonates(compensation, expected):
    station = transformer(generator(200), compensation, kva=250, uk=6)
    assert verdict(case(station, kva=250, grid={"area_generation_kva": 0}, generation_only=True)) == expected


def test_a_small_generator_does_not_exempt_a_resonant_bank():
    station = transformer(generator(5), bank([15], 7), kva=160, uk=4)
    assert verdict(case(station, kva=100, grid={"area_generation_kva": 0}, generation_only=True)) == "review"


@pytest.mark.parametrize(("hz", "expected"), [(216.67, "pass"), (1050, "review")])
def test_cables_that_resonate_end_the_exemption(hz, expected):
    park = line(transformer(inverter(2000), kva=2500, uk=6), km=15, x=0.12, c_nf_per_km=300)
    assert verdict(case(park, kva=2000, hz=hz, emissions=[])) == expected


@pytest.mark.parametrize(
    "fed", [blocking(tuned([40], 520), hz=216.67, mh=0.36), line(tuned([40], 520), km=0.02)]
)
def test_a_filters_own_cable_or_blocking_circuit_is_not_part_of_the_grid(fed):
    station = transformer(load(800, cos_phi=0.7), fed, kva=1600, uk=6)
    findings = findings_of(case(station, kva=1400, hz=216.67, rulebook=PNE, grid=LEVELS))
    working = {step.name: step.value for step in finding(findings, "filter_absorption").working}
    grid_ohm = working["grid_ohm"]
    assert grid_ohm == pytest.approx(11 * 0.16 * (0.06 / 1.6 + 1 / 200) * 1.01**0.5)


def test_a_detuning_entered_as_a_tuning_is_judged_as_a_detuning():
    found = finding(findings_of(workshop(tuned([25] * 4, 210), hz=283.33)), "detuning")
    assert found.value == pytest.approx(100 * (50 / 210) ** 2)
    assert found.status == "fail"


@pytest.mark.parametrize(("hz", "is_filter"), [(224.9, False), (225, True)])
def test_a_step_is_a_filter_from_225_hz(hz, is_filter):
    assert ("filter_absorption" in ids(findings_of(workshop(tuned([25], hz), hz=283.33)))) == is_filter


def test_detuned_steps_count_toward_the_share_that_allows_plain_ones():
    found = finding(findings_of(in_village(load(90), bank([30], 0), bank([25, 25], 14))), "plain_capacitors")
    assert found.value == pytest.approx(80)
    assert found.status == "fail"


@pytest.mark.parametrize(("kvar", "expected"), [(10, "pass"), (10.1, "fail")])
def test_up_to_10_kvar_need_no_detuning(kvar, expected):
    assert verdict(workshop(bank([kvar], 5.67), hz=283.33)) == expected


@pytest.mark.parametrize(("detuning", "rule"), [(0, "plain_capacitors"), (5.67, "detuning")])
def test_a_balancing_capacitor_is_judged_like_a_bank(detuning, rule):
    furnace = {"type": "phase_load", "power_kw": 50, "capacitor_kvar": 29, "detuning_pct": detuning}
    assert finding(findings_of(in_village(furnace, hz=283.33)), rule).status == "fail"


@pytest.mark.parametrize(("kw", "status"), [(5, "pass"), (6, "review")])
def test_the_capacitors_of_lamps_count_as_plain_and_are_left_to_an_engineer(kw, status):
    """At cos φ = 0.5 they have √3 kvar for each kW."""
    lamps = {"type": "lighting", "power_kw": kw, "ballast": "parallel"}
    assert finding(findings_of(workshop(lamps, hz=283.33)), "plain_capacitors").status == status


def test_a_converters_own_filter_is_no_plain_capacitor():
    assert "plain_capacitors" not in ids(findings_of(workshop(inverter(200, filter_kvar=20), hz=283.33)))


def test_a_filter_is_judged_at_the_next_odd_harmonic():
    station = transformer(load(800, cos_phi=0.7), tuned([40], 520), kva=1600, uk=6)
    found = finding(
        findings_of(case(station, kva=1400, hz=216.67, rulebook=PNE, grid=LEVELS)), "filter_absorption"
    )
    assert found.working[0].value == 550
    assert found.value == pytest.approx(0.60754, rel=1e-4)


@pytest.mark.parametrize(
    "parts",
    [
        [tuned([200], 243, switching="fixed")],
        [tuned([50] * 4, 243, switching="fixed")],
        [tuned([100], 243, switching="fixed"), line(tuned([100], 243, switching="fixed"), km=0.001)],
    ],
)
def test_parts_that_are_always_on_together_are_one_filter(parts):
    station = transformer(load(800, cos_phi=0.7), *parts, kva=1000, uk=6)
    findings = findings_of(case(station, kva=1000, hz=283.33, rulebook=PNE, grid=LEVELS))
    assert finding(findings, "filter_absorption").value == pytest.approx(0.21825, rel=1e-4)


def at_transmitter(*equipment, feed, **grid):
    """The findings on a consumer whose transmitter already carries 95 % of its greatest current."""
    station = transformer(load(1000, cos_phi=0.85), *equipment, kva=1600, uk=6)
    grid = {**LEVELS, "transmitter": OVERLOADED, "area_generation_kva": 0, "feed": feed, **grid}
    return findings_of(case(station, kva=1500, hz=216.67, rulebook=PNE, grid=grid))


@pytest.mark.parametrize(
    ("feed", "status"),
    [([line(km=0.001)], "fail"), ([line(km=0.25)] * 2, "fail"), ([line(km=0.501)], "info"), (None, "review")],
)
def test_a_site_within_500_m_is_at_the_transmitter(feed, status):
    assert finding(at_transmitter(feed=feed), "transmitter_load").status == status


def test_an_abnormal_feed_can_put_a_site_at_the_transmitter():
    findings = at_transmitter(feed=[line(km=2)], abnormal_feeds=[{"name": "Direct", "feed": []}])
    assert finding(findings, "transmitter_load").status == "fail"


@pytest.mark.parametrize("banks", [[], [bank([100] * 4, 14)]])
def test_a_small_blocked_generator_is_no_measure_for_the_plant(banks):
    findings = at_transmitter(*banks, blocking(generator(5), hz=216.67, mh=2), feed=[])
    assert finding(findings, "transmitter_load").status == "fail"


def test_blocking_all_banks_is_a_measure():
    findings = at_transmitter(blocking(bank([50], 14), hz=216.67, mh=0.6), feed=[])
    assert finding(findings, "transmitter_load").status == "pass"


def test_drives_need_declared_emissions():
    drive = {"type": "rectifier_load", "power_kw": 80}
    assert finding(findings_of(workshop(drive)), "disturbance_at_ripple").status == "review"
    assert verdict(workshop(drive, emissions=[])) == "pass"


def test_an_active_filter_with_an_empty_list_of_frequencies_is_asked_for_them():
    active = {"type": "active_filter", "rated_kva": 50, "injected_hz": []}
    assert finding(findings_of(workshop(active, emissions=[])), "disturbance_at_ripple").status == "review"


@pytest.mark.parametrize(
    ("rows_hz", "status"),
    [
        ((50, 250), "review"),
        ((180, 220), "pass"),
        ((179, 220), "review"),
        ((198,), "pass"),
        ((197, 900), "review"),
    ],
)
def test_a_measured_impedance_needs_rows_near_the_signal(rows_hz, status):
    plant = case(table(*rows_hz, r=300, x=400, includes_loads=True), hz=200)
    assert finding(findings_of(plant), "impedance_factor").status == status


def test_a_coarse_table_in_the_feed_leaves_the_levels_open():
    feed = [transformer(table(50, 900), kva=630, uk=4)]
    assert finding(findings_of(in_village(load(50), grid={"feed": feed})), "lv_level_drop").status == "review"


@pytest.mark.parametrize("token", [load(0.1), motor(31), table(216.67, r=1e6, includes_loads=True)])
def test_a_token_does_not_stand_in_for_the_loads(token):
    findings = findings_of(case(transformer(token, bank([50] * 4, 7), kva=630, uk=4), kva=630, hz=216.67))
    assert finding(findings, "simplified_impedance_factor").value == pytest.approx(0.41915, rel=1e-4)
    assert verdict_of(findings) == ("review" if token["type"] == "measured_impedance" else "fail")


@pytest.mark.parametrize(
    "document",
    [
        in_village(line(km=0.01), kva=250),
        in_village(load(1), kva=250),
        in_village(load(80), motor(0.1), many_motors=True),
        case(transformer(load(300)), transformer()),
        case(transformer(kv=20), kv=110, grid={"transmitter": {"nominal_kv": 20}}),
    ],
)
def test_a_plant_that_is_not_described_needs_review(document):
    assert finding(findings_of(document), "description").status == "review"


def test_with_transformers_side_by_side_the_factor_with_one_out_is_reported():
    equipment = [load(500, cos_phi=0.85), bank([50] * 6, 7)]
    found = finding(
        findings_of(case(transformer(*equipment, count=2), kva=800, hz=216.67)), "one_transformer_out"
    )
    assert found.value == pytest.approx(oracle.least_ohm([transformer(*equipment)], 20, 216.67) / 500)
    assert found.status == "info"


def behind_110_kv(*equipment, rulebook=PNE, kva=4900, **grid):
    """The findings on a site in HV whose transformer also feeds an MV network of the operator."""
    grid = {
        **LEVELS,
        "area_generation_kva": 0,
        "feed": [line(km=5, r=0.12, x=0.4)],
        "shared_mv_load_kw": 4000,
        **grid,
    }
    grid["short_circuit_mva"] = 3000
    return findings_of(case(*equipment, kva=kva, kv=110, hz=216.67, rulebook=rulebook, grid=grid))


def test_a_generator_among_the_operators_mv_receivers_has_the_exemption_of_mv():
    findings = behind_110_kv(transformer(generator(4900, x=12), kva=10_000, uk=11, kv=22))
    assert finding(findings, "generation_at_connection").limit == 500
    assert finding(findings, "lowest_level").value == pytest.approx(1.2098, rel=5e-3)
    assert finding(findings, "lowest_level").status == "fail"


@pytest.mark.parametrize(("rulebook", "rule"), [(PNE, "lowest_level"), ("tor-d3", "abnormal_level")])
def test_a_shared_network_without_a_place_needs_review(rulebook, rule):
    findings = behind_110_kv(
        table(200, 230, r=300, x=1400, includes_loads=True), rulebook=rulebook, kva=10_000
    )
    assert finding(findings, rule).status == "review"


def test_under_tor_the_shared_network_is_judged_too():
    station = transformer(load(3000), bank([2500], 7), kva=10_000, uk=11, kv=22)
    assert finding(behind_110_kv(station, rulebook="tor-d3"), "abnormal_level").status == "review"


def test_under_tor_an_abnormal_feed_in_which_the_level_fails_needs_review():
    weak = [transformer(kva=160, uk=4), line(km=0.6, r=0.3, x=0.3)]
    states = [{"name": "Usual", "feed": VILLAGE["feed"]}, {"name": "Neighbour", "feed": weak}]
    findings = findings_of(
        in_village(load(100, cos_phi=0.9), bank([50], 7), kva=150, grid={"abnormal_feeds": states})
    )
    found = finding(findings, "abnormal_level")
    assert found.value == pytest.approx(80.2, abs=0.05)
    assert "Neighbour" in found.message
    assert verdict_of(findings) == "review"


@pytest.mark.parametrize(("km", "status"), [(3, "pass"), (200, "review")])
def test_under_tor_an_abnormal_feed_in_mv_is_judged_from_the_transmitted_level(km, status):
    grid = {"operate_level_pct": 1.2, "transmitter": {"level_pct": 2}, "feed": [line()]}
    grid["abnormal_feeds"] = [{"name": "Detour", "feed": [line(km=km, x=0.4)]}]
    assert finding(findings_of(workshop(motor(200), grid=grid)), "abnormal_level").status == status


@pytest.mark.parametrize(("measured", "expected"), [(0.7, "review"), (0.781, "review"), (1.2, "pass")])
def test_under_tor_the_measured_level_must_reach_the_operate_level(measured, expected):
    assert verdict(in_village(load(80), grid={"measured_level_pct": measured})) == expected


def test_a_level_from_a_doubtful_recording_stops_a_pass():
    assert verdict(figure_4_1(14, grid=LEVELS)) == "pass"
    assert verdict(figure_4_1(14, grid={**LEVELS, "measured_level_in_doubt": True})) == "review"


def test_a_measured_level_above_the_ceiling_needs_the_feed():
    findings = findings_of(workshop(hz=216.67, rulebook=PNE, grid={**LEVELS, "measured_level_pct": 9.5}))
    assert finding(findings, "highest_level").missing == ["grid.feed"]


@pytest.mark.parametrize(
    ("limit", "value", "noted_on"),
    [
        ("impedance_factor_mv", 0.45, {"impedance_factor", "required_impedance", "tolerance"}),
        (
            "simplified_impedance_factor",
            0.6,
            {"simplified_impedance_factor", "least_detuning", "greatest_detuning"},
        ),
        ("generation_mv_kva", 300, {"generation_at_connection"}),
        ("area_generation_mv_kva", 900, {"generation_in_area"}),
        ("level_factor_mv", 2, {"lowest_level"}),
    ],
)
def test_an_override_is_noted_only_on_the_findings_that_use_it(limit, value, noted_on):
    grid = {**LEVELS, "feed": [line()], "transmitter": {"level_pct": 2}, "area_generation_kva": 0}
    grid["limit_overrides"] = [{"limit": limit, "value": value, "reason": "A weak grid"}]
    report = report_of(workshop(generator(50), bank([40], 14), rulebook=PNE, grid=grid))
    assert {each.id for each in report.findings if "A weak grid" in each.message} == noted_on
