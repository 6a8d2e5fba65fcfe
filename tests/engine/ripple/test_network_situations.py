"""No situation of a network is dropped. Expected values come from trying every combination."""

import json
import math

import pandapower
import pytest
from pandapower.networks import create_cigre_network_mv

from engine import Report, assess, parse_case, read_network
from engine.ripple.network_proof import with_proven_failures
from tests.properties.networks import Assessed, Sample
from tests.support.cases import (
    PNE,
    bank,
    case,
    finding,
    generator,
    inverter,
    load,
    motor,
    six_transformers,
    transformer,
)
from tests.support.every_combination import judged, solve_all
from tests.support.networks import LINE, rows, two_stations

LOWEST = "network_lowest_level"
WORKS = transformer(load(1200, cos_phi=0.9), bank([300], 14), kva=1600, uk=6)
HYDRO = transformer(generator(3500, 12), kva=4000, uk=6)
OVER_THE_TIE = {"name": "Over the tie", "open": ["line 2"], "close": ["line 3"]}


def sample(*equipment, sent=2, bus="B", shunts=(), grid=None, rulebook=PNE, **operation):
    """This equipment at a bus of the network with two stations. `sent` is the transmitted level in %."""
    network = {"bus": bus, "transmitter_bus": "MV", **operation}
    grid = {"operate_level_pct": 0.8, "transmitter": {"level_pct": sent}, "network": network, **(grid or {})}
    document = case(*equipment, kva=1500, hz=216.67, rulebook=rulebook, grid=grid, emissions=[])
    return Sample(two_stations(), list(shunts), document)


def report(of):
    return assess(parse_case(of.case), of.network())


def assert_agrees_with_brute_force(found, of):
    status, value = judged(of.tables, of.case, solve_all(of.tables, of.shunts, of.case), "low")
    assert found.status == status
    assert found.value == pytest.approx(value)


def lowest(of):
    """The finding on the lowest level in the network."""
    return Assessed(of).findings[LOWEST]


def at(bus, *equipment):
    """An approved plant at this bus."""
    return {"bus": bus, "equipment": list(equipment)}


def small_approvals(count):
    """Each has 16 states."""
    return [
        at("AB"[n % 2], transformer(load(20 + n), bank([2, 2], (7, 14, 0)[n % 3]), kva=100))
        for n in range(count)
    ]


def proven(of, finding_id):
    """A finding of the rules, after single combinations were tried for a failure."""
    subject = Assessed(of).subject
    return finding(
        [each for rule in subject.rulebook.rules for each in with_proven_failures(rule, subject)], finding_id
    )


def test_two_approved_plants_do_not_cancel_each_other():
    both = sample(WORKS, sent=1.9, connected=[at("A", HYDRO), at("A", bank([600], 0))])
    alone = sample(WORKS, sent=1.9, connected=[at("A", HYDRO)])
    found = lowest(both)
    assert_agrees_with_brute_force(found, both)
    assert found.status == "fail"
    assert found.value == pytest.approx(lowest(alone).value)


def test_an_approved_plant_is_not_at_its_worst_at_its_lowest_impedance():
    """Its plain bank has the lowest impedance and raises the level. Its motor lowers it."""
    mixed = sample(WORKS, connected=[at("A", bank([900], 0), motor(800, reactance_factor=1))])
    found = lowest(mixed)
    assert_agrees_with_brute_force(found, mixed)
    assert found.value < lowest(sample(WORKS)).value - 0.05


def test_a_stepped_shunt_is_also_taken_at_its_other_steps():
    stepped = sample(WORKS, sent=1.62, shunts=[{"bus": "A", "kvar": 300, "step": 3, "max_step": 3}])
    found = lowest(stepped)
    assert_agrees_with_brute_force(found, stepped)
    assert found.value == pytest.approx(lowest(sample(WORKS, sent=1.62)).value)
    assert found.status == "fail"


def test_dozens_of_small_approvals_pass_by_a_close_bound():
    found = report(sample(WORKS, connected=small_approvals(48)))
    loaded = [transformer(load(20 + n, min_power_kw=20 + n), kva=100) for n in range(48)]
    together = [at("A", *loaded[::2]), at("B", *loaded[1::2])]
    one_combination = lowest(sample(WORKS, connected=together)).value
    assert found.verdict == "pass"
    assert finding(found, LOWEST).bound
    assert 0.95 * one_combination < finding(found, LOWEST).value < one_combination


@pytest.mark.parametrize("count", [1, 2, 3, 30])
@pytest.mark.parametrize("place", [0, 30], ids=["last", "first"])
def test_a_fail_stays_a_fail_however_many_approvals_come(count, place):
    connected = small_approvals(count)
    connected.insert(place, at("A", HYDRO))
    found = lowest(sample(WORKS, sent=1.9, connected=connected))
    assert found.status == "fail"
    assert found.bound == (count > 2)


def test_an_approved_plant_with_countless_states_is_bounded_and_can_cause_a_fail():
    large = [at("A", *six_transformers())]
    assert lowest(sample(WORKS, sent=4, connected=large)).status == "pass"
    assert lowest(sample(WORKS, sent=2.4, connected=large)).status == "fail"


def test_approvals_that_may_resonate_are_never_a_pass():
    resonant = [at("B", bank([500, 1000, 2000, 4000], 0)) for _ in range(3)]
    found = Assessed(sample(load(10), connected=resonant))
    assert found.findings["network_highest_level"].status != "pass"
    assert found.findings["level_drop"].status == "review"


def test_a_drop_that_fails_in_one_combination_fails_under_a_bound():
    crowded = sample(HYDRO, sent=4, connected=small_approvals(12))
    found = proven(crowded, "level_drop")
    assert found.status == "fail"
    assert found.bound
    assert found.value >= Assessed(sample(HYDRO, sent=4)).findings["level_drop"].value


def test_an_approval_does_not_raise_the_level_that_follows_from_a_measurement():
    def level(**operation):
        detour = {"name": "Detour", "open": ["line 1"], "close": ["line 4"]}
        of = sample(WORKS, grid={"measured_level_pct": 1.7}, states=[detour], **operation)
        of.tables["lines"] += rows((*LINE, "in_service"), (4, "MV", "B", 30, 0.3, 0.38, 10, "no"))
        return Assessed(of).findings["lowest_level"].value

    assert level(connected=[at("A", HYDRO)]) < level()


@pytest.mark.parametrize(
    ("state", "cut_off"),
    [
        (OVER_THE_TIE, ["B"]),
        ({"name": "Line out", "open": ["line 1"]}, ["A", "B"]),
        ({"name": "No supply", "open": ["trafo 1"]}, ["MV", "A", "B"]),
    ],
)
def test_a_state_that_does_not_serve_the_bus_is_review_and_is_named(state, cut_off):
    found = report(sample(WORKS, states=[state], grid={"measured_level_pct": 1.8}))
    assert found.verdict == "review"
    for name in (LOWEST, "lowest_level"):
        assert finding(found, name).status == "review"
        assert "In abnormal switching state 1 this connection point is dead" in finding(found, name).message
    assert found.network[0].unserved_in == [state["name"]]
    assert found.network[0].states[0].cut_off == cut_off


def test_a_state_that_cuts_off_only_other_buses_passes():
    assert report(sample(WORKS, bus="A", states=[OVER_THE_TIE])).verdict == "pass"


def test_a_dead_state_does_not_hide_a_fail():
    cut_off = sample(WORKS, sent=1.62, states=[OVER_THE_TIE], grid={"measured_level_pct": 1.53})
    assert lowest(cut_off).status == "fail"
    assert proven(cut_off, "lowest_level").status == "fail"


@pytest.fixture(scope="module")
def cigre():
    """Its line 12 is a tie that switch 1 holds open."""
    return read_network(pandapower.to_json(create_cigre_network_mv("pv_wind")).encode())


def in_cigre(network, **state):
    document = sample(
        WORKS, sent=1.76, bus="8", transmitter_bus="1", states=[{"name": "Backup", **state}]
    ).case
    return assess(parse_case(document), network)


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("entry", ["line 12", "switch 1"])
def test_closing_a_line_closes_its_switches(cigre, entry):
    found = in_cigre(cigre, open=["line 9"], close=[entry])
    assert finding(found, LOWEST).status == "fail"
    assert finding(found, LOWEST).value == pytest.approx(1.492, abs=1e-3)
    assert found.network[0].states[0].idle == []


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize(
    ("state", "idle"),
    [
        ({"close": ["line 3", "switch 0"]}, ["line 3", "switch 0"]),
        ({"open": ["switch 1"], "close": ["line 12"]}, ["switch 1", "line 12"]),
        ({"open": ["line 12"], "close": ["switch 1"]}, ["switch 1"]),
    ],
)
def test_an_entry_that_changes_nothing_is_pointed_out(cigre, state, idle):
    found = in_cigre(cigre, **state)
    assert found.network[0].states[0].idle == idle
    assert f"Entries of abnormal switching state 1 that change nothing: {len(idle)}." in [
        each.message for each in found.assumptions
    ]


@pytest.mark.parametrize(("sent", "name"), [(1.05, LOWEST), (10, "network_highest_level")])
def test_the_applicants_own_bus_never_passes_outside_its_band(sent, name):
    found = Assessed(sample(load(0.1), sent=sent)).findings[name]
    assert found.status == "review"
    assert "past the limit without the installation too" in found.message


@pytest.mark.parametrize("equipment", [WORKS, inverter(30)], ids=["consumer", "exempt generation"])
def test_a_doubt_reaches_the_report_and_stops_a_pass(equipment):
    doubted = sample(equipment, grid={"measured_level_pct": 2})
    assert report(doubted).verdict == "pass"
    doubted.is_in_doubt = True
    found = report(doubted)
    assert found.verdict == "review"
    assert "A table is left out." in finding(found, LOWEST).message
    assert [each.render() for each in found.network[0].doubts] == ["A table is left out."]


def test_a_doubt_stops_the_pass_of_an_emission_that_rests_on_the_short_circuit_power():
    doubted = sample(inverter(30))
    doubted.case["installation"]["emissions"] = [{"frequency_hz": 216, "current_a": 0.01}]
    assert finding(report(doubted), "disturbance_at_ripple").status == "pass"
    doubted.is_in_doubt = True
    assert finding(report(doubted), "disturbance_at_ripple").status == "review"


def test_a_doubt_does_not_hide_a_fail():
    doubted = sample(HYDRO, sent=1.62)
    doubted.is_in_doubt = True
    assert lowest(doubted).status == "fail"
    assert proven(doubted, "level_drop").status == "fail"


@pytest.mark.parametrize(
    "unknown",
    [
        {"type": "measured_impedance", "frequency_hz": [300, 900], "r_ohm": [2, 3], "x_ohm": [1, 4]},
        transformer({"type": "phase_load", "power_kw": 50}, clock_number=5),
    ],
)
def test_an_approved_plant_that_cannot_be_modelled_stops_a_pass(unknown):
    assert lowest(sample(WORKS, connected=[at("A", unknown)])).status == "review"


@pytest.mark.parametrize(("km", "status"), [(0.001, "review"), (0.5, "review"), (0.501, "info")])
def test_a_short_line_from_the_transmitter_is_in_its_vicinity(km, status):
    near = sample(bank([600], 5.67), bus="A")
    near.tables["lines"][0]["length_km"] = km
    assert Assessed(near).findings["transmitter_load"].status == status


def test_only_the_finding_that_used_an_overridden_limit_says_so():
    overrides = [{"limit": "level_factor_mv", "value": 1.7, "reason": "Demo reason"}]
    found = Assessed(sample(WORKS, grid={"limit_overrides": overrides})).findings
    assert math.isclose(found[LOWEST].limit, 1.7 * 0.8)
    assert "Demo reason" in found[LOWEST].message
    assert "Demo reason" not in found["network_highest_level"].message


def test_a_report_without_states_and_doubts_still_loads():
    document = report(sample(WORKS)).to_document()
    for name in ("states", "unserved_in", "doubts", "is_settled"):
        del document["network"][0][name]
    assert Report.model_validate_json(json.dumps(document)).network[0].states == []


def test_a_state_that_cuts_the_bus_off_does_not_hide_a_remedy_under_a_bound():
    resonant = transformer(load(1200), bank([200] * 3, 5.67), kva=1600, uk=6)
    found = report(sample(resonant, states=[OVER_THE_TIE], connected=small_approvals(3)))
    assert found.remedies[0].kind == "detuning"
    assert found.remedies[0].verdict == "review"


def test_the_load_on_the_transmitter_counts_in_the_state_that_puts_the_bus_next_to_it():
    def load_on_transmitter(is_normally_near):
        near = sample(HYDRO, states=[] if is_normally_near else [{"name": "Direct", "close": ["line 4"]}])
        direct = (4, "MV", "B", 0.1, 0.3, 0.38, 10, "yes" if is_normally_near else "no")
        near.tables["lines"] += rows((*LINE, "in_service"), direct)
        return Assessed(near).findings["transmitter_load"].value

    assert load_on_transmitter(False) == pytest.approx(load_on_transmitter(True))
