"""Halving the cells changes no voltage of a pipe by more than 0.5 %."""

import pytest

from engine import parse_case
from engine.interference import exposure, integral
from engine.interference.exposure import exposures_of
from engine.interference.geometry import Evenness
from engine.interference.induction import Induction
from engine.interference.pipe import emf, short_circuits
from tests.support.random_pipes import random_pipe_study

# Each constant that sets the size of cells, on the pipe or on the source.
LENGTHS = {
    exposure: ("_PIPE_CELL_KM",),
    integral: (
        "_LONGEST_PIECE_M",
        "_CLOSE_PIECE_M",
        "_STRAIGHT_SHARE",
        "_BENT_SHARE",
        "_BESIDE_A_PIPE_SHARE",
    ),
}
COUNTS = {
    exposure: ("_MOST_CELLS_ALONG", "_EVEN_GRID_PLACES"),
    integral: ("_MOST_CLOSE_PIECES",),
    emf: ("_EVEN_FOR_EACH_LENGTH", "_FEWEST_EVEN", "_MOST_EVEN", "_ADDED_IN_A_ROUND"),
    short_circuits: ("_ROUGH_FOR_EACH_LENGTH", "_FEWEST_ROUGH", "_MOST_ROUGH"),
}


def halve_the_cells(monkeypatch):
    for names_by_module, factor in ((LENGTHS, 0.5), (COUNTS, 2)):
        for module, names in names_by_module.items():
            for name in names:
                monkeypatch.setattr(module, name, getattr(module, name) * factor)
    for name in ("_EVEN", "_EVEN_AT_A_CABLE"):
        monkeypatch.setattr(exposure, name, Evenness(*(each / 2 for each in getattr(exposure, name))))


def voltages_of(document):
    """Returns the greatest voltage to soil and that across each joint, in a fault and in normal operation."""
    case = parse_case(document)
    induced = Induction(case, exposures_of(case), case.method).on_pipe
    envelopes = induced.in_any_short_circuit, induced.of_all_in_operation
    return [volts for each in envelopes if each for volts in (each.worst_v, *each.across_joints_v)]


@pytest.mark.parametrize("seed", range(16))
def test_halving_the_cells_changes_no_voltage(seed, monkeypatch):
    document = random_pipe_study(seed, size_km=(2, 30)[seed % 2])
    usual = voltages_of(document)
    halve_the_cells(monkeypatch)
    assert voltages_of(document) == pytest.approx(usual, rel=0.005)
