"""The kvar that could still be connected pass when they are."""

import copy
import random
from functools import partial

import numpy as np
import pytest

from engine import parse_case
from engine.circuit.elements import UnsolvableError
from engine.propagation.connectable import DETUNINGS_PCT, MOST_KVAR, connectable_kvar
from engine.propagation.situations import OperatedNetwork
from engine.propagation.survey import survey
from engine.ripple.network_limits import band_for_banks
from engine.ripple.rulebooks import RULEBOOKS
from tests.properties.networks import Assessed, Sample, random_sample
from tests.support.cases import PNE, bank, case, generator, load
from tests.support.every_combination import solve_all
from tests.support.networks import town


def operated_and_band(sample):
    """The sample's network, and the function that gives its limits at a frequency."""
    parsed = parse_case(sample.case)
    grid = parsed.grid
    rulebook = RULEBOOKS[parsed.rulebook]
    operated = OperatedNetwork(sample.network(), grid.network, rulebook.motor_reactance_factor)
    return operated, partial(band_for_banks, rulebook.limits, grid.transmitter, grid.operate_level_pct)


def kvar_of(sample):
    """The kvar that could be connected at the sample's bus, for each of `DETUNINGS_PCT`."""
    operated, band_at = operated_and_band(sample)
    (hz,) = sample.case["grid"]["ripple_hz"]
    bus = np.array([operated.network.bus(sample.connection["bus"])])
    return connectable_kvar(operated, bus, hz, 2, band_at(hz, operated.network.buses.kv))[0].tolist()


def not_passing(sample, kvar, detuning):
    """The findings on the network that do not pass with this bank, in four equal steps."""
    with_bank = copy.deepcopy(sample)
    with_bank.case["installation"]["equipment"] = [bank([kvar / 4] * 4, detuning)]
    with_bank.case["grid"].pop("measured_level_pct", None)
    return {name for name, each in Assessed(with_bank).findings.items() if each.status in ("fail", "review")}


def in_town(bus, kv=20, rulebook=PNE, operate=0.8, hz=216.67, transmitter=None, **operation):
    """A token load at this bus of the town's network, whose transmitter sends 2 %."""
    grid = {"operate_level_pct": operate, "transmitter": {"level_pct": 2, **(transmitter or {})}}
    grid["network"] = {"bus": bus, "transmitter_bus": "MV", **operation}
    return Sample(town(), [], case(load(1), kv=kv, hz=hz, rulebook=rulebook, grid=grid))


@pytest.mark.parametrize("seed", range(30))
def test_in_a_random_network(seed):
    sample = random_sample(random.Random(seed))
    sample.case["grid"]["operate_level_pct"] = 0.5
    sample.connection["states"] = sample.connection["states"][1:]
    try:
        found = kvar_of(sample)
    except UnsolvableError:
        assert not_passing(sample, 1, 7)
        return
    most_plain = 10 if sample.case["grid"]["ripple_hz"][0] >= 250 else MOST_KVAR
    for kvar, detuning in zip(found, DETUNINGS_PCT, strict=True):
        if kvar:
            assert not_passing(sample, kvar, detuning) == set()
        # With approved plants the kvar may come from a bound, and then need not be the greatest.
        is_limited_by_the_network = kvar < (MOST_KVAR if detuning else most_plain)
        if is_limited_by_the_network and not sample.connection["connected"]:
            assert not_passing(sample, kvar + 1, detuning)


@pytest.mark.parametrize(
    ("sample", "column", "limited_by"),
    [
        (in_town("S", kv=0.4, rulebook="tor-d3", operate=0.5), 1, "lv_level_drop"),
        (in_town("S", kv=0.4, rulebook="tor-d3", operate=0.5), 0, "lv_level_rise"),
        (in_town("MV", transmitter={"current_a": 10, "max_current_a": 50}), 1, "transmitter_load"),
        (
            in_town("A", connected=[{"bus": "B", "equipment": [generator(900), bank([500], 0)]}]),
            1,
            "network_lowest_level",
        ),
    ],
)
def test_each_finding_on_the_network_limits_them(sample, column, limited_by):
    kvar, detuning = kvar_of(sample)[column], DETUNINGS_PCT[column]
    assert not_passing(sample, kvar, detuning) == set()
    assert not_passing(sample, kvar + 1, detuning) == {limited_by}


@pytest.mark.parametrize(("more", "verdict"), [(0, "pass"), (1, "fail")])
def test_from_250_hz_the_room_for_plain_capacitors_is_what_the_rulebook_allows(more, verdict):
    sample = in_town("S", kv=0.4, rulebook="tor-d3", operate=0.5, hz=283.33)
    sample.case["installation"]["equipment"].append(bank([kvar_of(sample)[0] + more], 0))
    assert Assessed(sample).verdict == verdict


def test_a_bus_just_inside_its_band_may_not_be_taken_out():
    sample = in_town("A")
    weakest = min(each.before[0, each.buses.index("B")] for each in solve_all(sample.tables, [], sample.case))
    sample.case["grid"]["operate_level_pct"] = 2 * weakest / 1.9 * 0.9995
    assert not_passing(sample, kvar_of(sample)[2], 14) == set()


@pytest.mark.parametrize(
    "sample",
    [in_town("A", operate=1.2), in_town("A", states=[{"name": "Out", "open": ["line 1"]}]), in_town("MV")],
    ids=["outside its band", "cut off in a state", "at a transmitter whose current is unknown"],
)
def test_a_bus_where_nothing_passes_has_no_room(sample):
    assert kvar_of(sample) == [0, 0, 0]


def test_a_survey_takes_each_approved_plant_on_its_own():
    connected = [{"bus": "B", "equipment": [each]} for each in (generator(900), bank([500], 0))]
    sample = in_town("A", connected=connected)
    operated, band_at = operated_and_band(sample)
    (levels,) = survey(operated, [216.67], 2, band_at).levels
    light, heavy = solve_all(sample.tables, [], sample.case)
    assert levels.light_pct == pytest.approx(2 * light.before.min(axis=0), abs=1e-4)
    assert levels.heavy_pct == pytest.approx(2 * heavy.before.min(axis=0), abs=1e-4)
    assert levels.greatest_pct == pytest.approx(
        2 * np.vstack([light.before, heavy.before]).max(axis=0), abs=1e-4
    )


def test_a_survey_in_doubt_gives_no_kvar():
    sample = in_town("A")
    sample.is_in_doubt = True
    operated, band_at = operated_and_band(sample)
    (levels,) = survey(operated, [216.67], 2, band_at).levels
    assert levels.kvar is None
    assert [each.render() for each in levels.doubts] == ["A table is left out."]


def test_a_survey_gives_the_kvar_that_pass_at_every_frequency():
    frequencies = [183.33, 283.33]
    operated, band_at = operated_and_band(in_town("A"))
    found = survey(operated, frequencies, 2, band_at)
    least = np.min([kvar_of(in_town("A", hz=hz)) for hz in frequencies], axis=0).tolist()
    assert [each.kvar[found.ids.index("A")] for each in found.levels] == [least, least]
