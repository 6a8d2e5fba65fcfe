from engine.propagation.drawing import drawing_of
from tests.support.networks import LINE, network_of, rows

BUSES = ("A0", "A1", "A2", "B0", "B1")
LINES = rows(LINE, (1, "A0", "A1", 1, 0.2, 0.1), (2, "A1", "A2", 1, 0.2, 0.1), (3, "B1", "B0", 1, 0.2, 0.1))


def two_islands(**places):
    """The first island is supplied at A0, and the second at B1."""
    buses = [(bus, 20, 100 if bus in ("A0", "B1") else "", *places.get(bus, ("", ""))) for bus in BUSES]
    return network_of(buses=rows(("bus", "kv", "short_circuit_mva", "x", "y"), *buses), lines=LINES)


def test_without_coordinates_each_island_is_a_tree_from_its_supply():
    drawing = drawing_of(two_islands(), BUSES)
    rightward, upward = zip(*drawing.places, strict=True)
    assert drawing.is_laid_out
    assert rightward == (1, 2, 3, 2, 1)
    assert upward[0] == upward[2] != upward[3] == upward[4]
    assert drawing.links == [[0, 1], [1, 2], [4, 3]]


def test_a_bus_without_coordinates_takes_those_of_a_neighbour_in_its_own_island():
    drawing = drawing_of(two_islands(A0=(0, 0), A1=(100, 0), B0=(900, 500)), BUSES)
    assert not drawing.is_laid_out
    assert drawing.places == [[0, 0], [100, 0], [100, 0], [900, 500], [900, 500]]
