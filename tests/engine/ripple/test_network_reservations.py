"""What stops a pass at a bus, although the installation takes no bus out of its band."""

import pytest

from engine import assess, parse_case
from tests.engine.propagation.test_connectable import in_town, kvar_of, not_passing
from tests.engine.ripple.test_network_situations import HYDRO, LOWEST, OVER_THE_TIE, WORKS, at, report, sample
from tests.support.cases import PNE, bank, finding, generator, inverter, load, transformer
from tests.support.every_combination import solve_all
from tests.support.networks import LINE, TRANSFORMER, rows

EXEMPT = pytest.mark.parametrize("plant", [inverter(400), generator(400)], ids=["inverter", "generator"])
RULEBOOKS = pytest.mark.parametrize("rulebook", [PNE, "tor-d3"])


def exempt(plant, grid=None, **settings):
    """A sample in which this plant is exempt, since its area has no other generation."""
    return sample(transformer(plant), grid={"area_generation_kva": 0, **(grid or {})}, **settings)


def least_gains_at_b(of):
    """The least level at bus B over the transmitted one, without and with the installation."""
    solved = solve_all(of.tables, of.shunts, of.case)
    before = min(each.before[..., each.buses.index("B")].min() for each in solved)
    return before, min(each.after[..., each.buses.index("B")].min() for each in solved)


@EXEMPT
@RULEBOOKS
def test_exempt_generation_passes_at_a_bus_within_its_band(plant, rulebook):
    assert report(exempt(plant, rulebook=rulebook)).verdict == "pass"


@EXEMPT
@RULEBOOKS
def test_exempt_generation_does_not_pass_where_a_state_cuts_it_off(plant, rulebook):
    found = report(exempt(plant, rulebook=rulebook, states=[OVER_THE_TIE]))
    assert found.verdict == "review"
    assert "In abnormal switching state 1" in finding(found, LOWEST).message
    assert found.network[0].unserved_in == ["Over the tie"]


@EXEMPT
@RULEBOOKS
def test_exempt_generation_does_not_pass_below_the_band(plant, rulebook):
    weak = exempt(plant, rulebook=rulebook, sent=1.05)
    found = report(weak)
    assert found.verdict == "review"
    assert finding(found, LOWEST).value == pytest.approx(1.05 * least_gains_at_b(weak)[1])


def test_exempt_generation_does_not_pass_above_the_band():
    assert finding(report(exempt(inverter(400), sent=10)), "network_highest_level").status == "review"


def test_exempt_generation_that_takes_its_bus_out_of_the_band_is_left_to_an_engineer():
    before, after = least_gains_at_b(exempt(generator(400)))
    assert report(exempt(generator(400), sent=1.52 / ((before + after) / 2))).verdict == "review"


def test_exempt_generation_does_not_answer_for_other_buses():
    before_at_b, _after = least_gains_at_b(exempt(generator(400)))
    assert report(exempt(generator(400), bus="MV", sent=1.5201 / before_at_b)).verdict != "fail"
    assert report(exempt(inverter(400), bus="A", sent=1.519 / before_at_b)).verdict == "pass"


def test_exempt_generation_does_not_pass_by_leaving_out_the_level_or_the_file():
    assert report(exempt(inverter(400), grid={"transmitter": {}})).verdict == "review"
    assert assess(parse_case(exempt(inverter(400)).case)).verdict == "review"


@RULEBOOKS
def test_a_bus_that_was_measured_below_its_band_does_not_pass(rulebook):
    assert (
        report(exempt(inverter(400), rulebook=rulebook, grid={"measured_level_pct": 1})).verdict == "review"
    )
    assert report(sample(WORKS, rulebook=rulebook, grid={"measured_level_pct": 1})).verdict != "pass"


def test_an_approved_plant_may_lower_a_level_that_was_measured_before_it_ran():
    alone = sample(WORKS, sent=2.6, grid={"measured_level_pct": 1.7})
    beside = sample(WORKS, sent=2.6, grid={"measured_level_pct": 1.7}, connected=[at("A", HYDRO)])
    level = 1.7 * least_gains_at_b(beside)[1] / least_gains_at_b(alone)[0]
    assert report(alone).verdict == "pass"
    found = report(beside)
    assert found.verdict == "review"
    assert f"may have {level:.3g} % of Un" in finding(found, LOWEST).message


def test_the_unknown_filter_of_a_large_approved_plant_lets_nothing_pass():
    def beside(**fields):
        return report(sample(WORKS, sent=2.6, connected=[at("A", transformer(inverter(400, **fields)))]))

    assert finding(beside(), LOWEST).status == "pass"
    assert finding(beside(filter_unknown=True), LOWEST).status == "review"


def test_the_unknown_filter_of_a_small_approved_plant_counts_as_the_largest_usual_one():
    def highest(**fields):
        beside = sample(WORKS, sent=2.6, connected=[at("B", transformer(inverter(20, **fields)))])
        return finding(report(beside), "network_highest_level").value

    assert highest(filter_unknown=True) == pytest.approx(highest(filter_kvar=5))
    assert highest(filter_unknown=True) > highest()


def fed_from_a_small_station():
    """In its one abnormal state, the street hangs on a long line from a transformer of 250 kVA."""
    backup = {"name": "Backup", "open": ["line 5"], "close": ["line 6"]}
    street = in_town("S", kv=0.4, rulebook="tor-d3", operate=0.3, states=[backup])
    street.tables["buses"].append({"bus": "N", "kv": 0.4})
    street.tables["transformers"] += rows(TRANSFORMER, (3, "A", "N", 250, 4))
    street.tables["lines"] += rows((*LINE, "in_service"), (6, "N", "S", 0.3, 0.2, 0.08, 0, "no"))
    street.tables["loads"][-1]["power_kw"] = 60
    return street


def test_the_drop_in_low_voltage_counts_in_an_abnormal_state():
    street = fed_from_a_small_station()
    street.case["installation"] |= {"contracted_kva": 200, "equipment": [load(20), bank([20], 7)]}
    found = report(street)
    street.tables["lines"][-2]["in_service"] = "no"
    street.tables["lines"][-1]["in_service"] = "yes"
    in_that_state = solve_all(street.tables, [], street.case, held="A")
    assert min(each.after[..., each.buses.index("S")].min() for each in in_that_state) < 0.75
    assert finding(found, "lv_level_drop").status == "pass"
    assert finding(found, LOWEST).status == "review"
    assert "In abnormal switching state 1 the signal may differ" in finding(found, LOWEST).message


@pytest.mark.parametrize(
    ("column", "detuning", "limited_by"), [(0, 0, "network_highest_level"), (1, 7, LOWEST)]
)
def test_the_room_for_capacitors_keeps_the_drop_and_rise_in_an_abnormal_state(column, detuning, limited_by):
    street = fed_from_a_small_station()
    kvar = kvar_of(street)[column]
    assert not_passing(street, kvar, detuning) == set()
    assert not_passing(street, kvar + 1, detuning) == {limited_by}


def test_a_state_that_switches_off_a_series_transmitter_is_review():
    state = {"name": "Transformer out", "open": ["trafo 1"], "close": ["line 3"]}
    found = report(sample(WORKS, injection="series", states=[state]))
    assert found.verdict == "review"
    assert found.network[0].unserved_in == ["Transformer out"]
    assert found.network[0].states[0].cut_off == ["MV", "A", "B"]
