"""The levels at the end of a feed, against the second solver's result for every state."""

import functools

import numpy as np
import pytest

from engine import parse_case
from engine.circuit import clouds, feed
from engine.ripple.findings import at_each_frequency
from engine.ripple.levels import normal_feed
from tests.engine import oracle
from tests.engine.plants import random_feed, random_plant
from tests.support.cases import case

LEAST = ("least_ratio", "least_level")


def compared(seed):
    """Each extreme beside the value found by trying every state."""
    equipment, hz = random_plant(seed)
    elements = random_feed(seed)
    grid = {"feed": elements, "transmitter": {"nominal_kv": 110}}
    ours = normal_feed(at_each_frequency(parse_case(case(*equipment, hz=hz, grid=grid)))[0])
    states = np.array(list(oracle.feed_states(elements, 110, hz, equipment)))
    idle, idle_admittance, level, admittance = states.swapaxes(0, 1)
    truth = {
        "least_ratio": (level / idle).real.min(),
        "greatest_ratio": (level / idle).real.max(),
        "least_level": level.real.min(),
        "greatest_level": level.real.max(),
        "greatest_added_admittance": np.abs(admittance - idle_admittance).max() * 110**2,
    }
    return [(name, getattr(ours, name), value) for name, value in truth.items()]


@pytest.mark.parametrize("searched", [False, True])
@pytest.mark.parametrize("seed", range(15))
def test_equals_brute_force(seed, searched, monkeypatch):
    if searched:
        monkeypatch.setattr(feed, "terms_of", functools.partial(clouds.terms_of, most_points=1))
        monkeypatch.setattr(feed, "merged", lambda terms: terms)
    for name, extreme, truth in compared(seed):
        assert extreme.exact, name
        assert extreme.value == pytest.approx(truth, rel=2e-5), name


@pytest.mark.parametrize("seed", range(15))
def test_a_feed_with_too_many_states_gives_bounds_on_the_safe_side(seed, monkeypatch):
    monkeypatch.setattr(feed, "MOST_FEED_STATES", 0)
    for name, extreme, truth in compared(seed):
        assert not extreme.exact
        if name in LEAST:
            assert extreme.value <= truth * (1 + 1e-6), name
        else:
            assert extreme.value >= truth * (1 - 1e-6), name
