"""Pieces are joined into the routes that a user can choose."""

import random
from itertools import pairwise

import pytest

from tests.support.route_files import (
    ROUTE,
    choices,
    feature,
    geojson,
)

LONG = [(round(15.9 + 0.001 * step, 3), 48.7) for step in range(301)]


def notes(choice):
    return " ".join(each.render() for each in choice.notes)


@pytest.mark.parametrize("seed", range(3))
def test_hundreds_of_shuffled_and_reversed_pieces_are_joined(seed):
    rng = random.Random(seed)
    pieces = [piece[:: rng.choice((1, -1))] for piece in pairwise(LONG)]
    rng.shuffle(pieces)
    joined = choices(geojson(*map(feature, pieces)))[0]
    assert joined.pieces == 300
    assert joined.notes == []
    assert [tuple(point) for point in joined.degrees.round(3)] in (LONG, LONG[::-1])


def test_a_branch_is_reported_and_the_longest_way_taken():
    spur = [LONG[100], (LONG[100][0], 48.71)]
    joined = choices(geojson(*map(feature, (LONG[:101], spur, LONG[100:]))))[0]
    assert len(joined.degrees) == len(LONG)
    assert "leaves out 1.11 km" in notes(joined)


def test_a_gap_is_reported_and_bridged_only_on_request():
    data = geojson(feature([LONG[:200], LONG[200:]], kind="MultiLineString"))
    assert [notes(each) for each in choices(data)] == ["A gap of 73.6 m parts it from the next piece."] * 2
    (bridged,) = choices(data, bridge_m=80)
    assert len(bridged.degrees) == len(LONG)
    assert "the widest 73.6 m" in notes(bridged)


def test_several_lines_are_offered_by_name():
    data = geojson(feature(ROUTE[2:], "Short"), feature(LONG, "Long"))
    assert [each.name for each in choices(data)] == ["Long", "Short"]
