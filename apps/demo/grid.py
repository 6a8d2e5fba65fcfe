"""The two supply areas that come with the stories: one with typed feeds, and one with a network.

Whatever would add to an area's totals is approved here, so that the tutorial's areas keep their figures.
"""

from datetime import datetime
from pathlib import Path

from apps.demo import past
from apps.demo.cast import ENGINEER, person
from apps.grid.models import ConnectionPoint, SupplyArea
from apps.networks import services as networks

_NETWORK_FILE = Path(__file__).with_name("demo-woodland.csv")
_AREA_GRID = {
    "operate_level_pct": 1,
    "area_generation_kva": 0,
    "transmitter": {"level_pct": 2, "nominal_kv": 20},
}
# Each street's station in kVA, its cable in km, and its short-circuit power in MVA.
_STREETS = {"Church Lane": (630, 0.15, 4.2), "Orchard Road": (400, 0.2, 3), "Harbour Street": (630, 0.1, 5.5)}
_POINTS_AT_BUSES = {"Dairy": "B4", "Ski lift": "B8", "Forest village": "N1"}


def add_grid(moment: datetime) -> None:
    """Add both areas at this moment, unless an area has their name."""
    if not SupplyArea.objects.filter(name="Demo Waterside").exists():
        _add_waterside()
    if not SupplyArea.objects.filter(name="Demo Woodland").exists():
        _add_woodland(moment)


def _add_waterside() -> None:
    """Add a small town, with three streets in low voltage and two points in medium voltage."""
    area = SupplyArea.objects.create(
        name="Demo Waterside", rulebook="tor-d3", grid={"ripple_hz": [216.67], **_AREA_GRID}
    )
    for name, (station_kva, cable_km, short_circuit_mva) in _STREETS.items():
        neighbours = {"type": "load", "power_kw": 0.4 * station_kva}
        station = {"type": "transformer", "rated_kva": station_kva, "uk_pct": 4, "secondary_kv": 0.4}
        cable = {"type": "line", "length_km": cable_km, "r_ohm_per_km": 0.206, "x_ohm_per_km": 0.08}
        feed = [station | {"equipment": [neighbours]}, cable]
        area.points.create(
            name=name, grid={"nominal_kv": 0.4, "short_circuit_mva": short_circuit_mva, "feed": feed}
        )
    area.points.create(name="Business park", grid={"nominal_kv": 20, "short_circuit_mva": 120})
    area.points.create(name="Weir", grid={"nominal_kv": 20, "short_circuit_mva": 80})


def _add_woodland(moment: datetime) -> None:
    """Add an area whose network is imported as an operator's would be, with points at three of its buses."""
    area = SupplyArea.objects.create(
        name="Demo Woodland", rulebook="tor-d3", grid={"ripple_hz": [216.67], **_AREA_GRID}
    )
    content = _NETWORK_FILE.read_bytes()
    with past.at(moment):
        version = networks.queue_version(
            area, file_name=_NETWORK_FILE.name, content=content, user=person(ENGINEER), now=moment
        )
    version.refresh_from_db()
    with past.at(moment):
        networks.use_version(version, {"transmitter_bus": "MV"}, now=moment)
    for name, bus in _POINTS_AT_BUSES.items():
        nominal_kv = float(version.network.buses.kv[version.network.bus(bus)])
        networks.attach_point(ConnectionPoint(area=area, name=name, grid={"nominal_kv": nominal_kv}), bus)
