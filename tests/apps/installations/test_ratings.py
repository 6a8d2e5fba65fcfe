"""Appliances keep their names, and ratings read well in each language."""

import pytest
from django.utils import translation

from apps.installations.diagram import diagram
from apps.installations.ratings import ratings, written
from tests.support.cases import inverter, load, motor, transformer


@pytest.mark.parametrize(
    ("element", "expected"),
    [
        (load(11, appliance="wallbox"), "11~kW, three-phase"),
        (load(11, appliance="wallbox", name="Garage"), "wallbox, 11~kW, three-phase"),
        (motor(4, appliance="heat_pump", phase="L2"), "4~kVA, single-phase on L2"),
        (inverter(5, appliance="battery", charging_kw=4), "5~kVA, three-phase, charges with 4~kW"),
        (inverter(5, appliance="photovoltaics", filter_kvar=0), "5~kVA, three-phase, no filter"),
        (inverter(5, appliance="photovoltaics", filter_unknown=True), "5~kVA, three-phase, filter not known"),
        (inverter(5, device_type="Demo X1"), "5~kVA, Demo X1"),
        (transformer(), "400~kVA, uk~4.5~%, →~0.4~kV"),
    ],
)
def test_ratings(element, expected):
    """A tilde stands for a no-break space."""
    assert ", ".join(ratings(element)) == expected.replace("~", "\N{NO-BREAK SPACE}")


def test_a_german_noun_keeps_its_capital():
    with translation.override("de"):
        assert ratings(inverter(12, photovoltaic=True))[-1] == "Photovoltaik"


def test_the_diagram_calls_appliances_by_their_names():
    drawn = diagram({"equipment": [load(11, appliance="wallbox"), motor(4, appliance="heat_pump")]}, 0.4)
    assert "P1 Wallbox" in drawn
    assert "M1 Heat pump" in drawn
    assert "x″" not in drawn


def test_an_override_of_sigma_has_no_unit():
    assert written("sigma_below_250_hz", 2.5) == "2.5"
