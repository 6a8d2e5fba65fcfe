"""The supply areas that come with the stories: one with typed feeds, and two with a network.

Whatever would add to an area's totals is approved here, so that the tutorial's areas keep their figures.
"""

from datetime import datetime
from pathlib import Path

from apps.demo import past
from apps.demo.cast import ADMINISTRATOR, ENGINEER, person
from apps.grid.models import ConnectionPoint, SupplyArea
from apps.networks import services as networks
from apps.studies.capacity.services import turn_on

_AREA_GRID = {
    "operate_level_pct": 1,
    "area_generation_kva": 0,
    "transmitter": {"level_pct": 2, "nominal_kv": 20},
}
# Each street's station in kVA, its cable in km, and its short-circuit power in MVA.
_STREETS = {"Church Lane": (630, 0.15, 4.2), "Orchard Road": (400, 0.2, 3), "Harbour Street": (630, 0.1, 5.5)}
_WOODLAND_POINTS = {"Dairy": "B4", "Ski lift": "B8", "Forest village": "N1"}
_MEADOW_POINTS = {
    "Brook Lane 14": "B7",
    "Brook Lane 16": "B8",
    "Green 4": "G2",
    "Hill Road 14": "H7",
    "Mill Street 6": "M3",
}


def add_grid(moment: datetime) -> None:
    """Add each area at this moment, unless an area has its name."""
    if not SupplyArea.objects.filter(name="Demo Waterside").exists():
        _add_waterside()
    if not SupplyArea.objects.filter(name="Demo Woodland").exists():
        _add_area_with_network("Demo Woodland", "demo-woodland.csv", _WOODLAND_POINTS, moment)
    if not SupplyArea.objects.filter(name="Demo Meadow").exists():
        add_meadow(moment)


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


def add_meadow(moment: datetime) -> None:
    """Add a village's low-voltage network, in which the capacity study is on."""
    area = _add_area_with_network("Demo Meadow", "demo-meadow.csv", _MEADOW_POINTS, moment)
    settings = {"supply_swing_pct": 2, "light_load_pct": 15, "complete": True}
    turn_on(area, grid=settings, user=person(ADMINISTRATOR), now=moment)


def _add_area_with_network(name: str, file_name: str, points: dict[str, str], moment: datetime) -> SupplyArea:
    """Add an area whose network is imported as an operator's would be. `points` gives each point's bus."""
    area = SupplyArea.objects.create(name=name, rulebook="tor-d3", grid={"ripple_hz": [216.67], **_AREA_GRID})
    content = Path(__file__).with_name(file_name).read_bytes()
    with past.at(moment):
        version = networks.queue_version(
            area, file_name=file_name, content=content, user=person(ENGINEER), now=moment
        )
    version.refresh_from_db()
    with past.at(moment):
        networks.use_version(version, {"transmitter_bus": "MV"}, now=moment)
    for point_name, bus in points.items():
        grid = {"nominal_kv": float(version.network.buses.kv[version.network.bus(bus)])}
        networks.attach_point(ConnectionPoint(area=area, name=point_name, grid=grid), bus)
    area.refresh_from_db()
    return area
