"""A street whose cable has next to no reactance, so that its hosting capacity has a closed form."""

import math

import pytest
from django.utils import timezone

from apps.networks import services as networks
from apps.studies.capacity.services import describe_point, turn_on
from tests.support.networks import as_csv, rows

VOLTS, OHMS, AMPERES = 400, 0.1, 100  # of the whole cable
CABLE = {"length_km": 0.25, "r_ohm_per_km": 0.2, "x_ohm_per_km": 0.0001, "max_current_a": AMPERES}  # its half
SETTINGS = {"supply_swing_pct": 0, "complete": True}

FEED_IN_KW = 1.03 * VOLTS * 0.03 * VOLTS / OHMS / 1000  # at its end, for a rise of 3 %
DEMAND_KW = math.sqrt(3) * AMPERES * (VOLTS - math.sqrt(3) * AMPERES * OHMS) / 1000  # at the rated current


def rounded_down(kw):
    """What the engine may give for this power: up to 0.5 % less, and never more."""
    return pytest.approx(0.9975 * kw, abs=0.00251 * kw)


def street(*more_buses):
    buses = [("S", 0.4, "Demo station", 10), ("M", 0.4, "=Demo <b>middle</b>"), ("E", 0.4, "Demo end")]
    lines = rows(("line", "from_bus", "to_bus"), ("first", "S", "M"), ("second", "M", "E"))
    lines += [{"line": each, "from_bus": "M", "to_bus": each} for each in more_buses]
    return {
        "buses": rows(("bus", "kv", "name", "short_circuit_mva"), *buses, *((n, 0.4) for n in more_buses)),
        "lines": [line | CABLE for line in lines],
    }


def use_network(world, tables):
    now = timezone.now()
    content = as_csv(tables).encode()
    version = networks.queue_version(world.area, file_name="a", content=content, user=world.engineer, now=now)
    world.work()
    version.refresh_from_db()
    networks.use_version(version, {"transmitter_bus": "S"}, now=now)
    world.messages.clear()  # the signal's levels are of no account here
    world.area.refresh_from_db()


def confirm(world, **changes):
    turn_on(world.area, grid=SETTINGS | changes, user=world.administrator, now=timezone.now())


def in_the_street(world, *more_buses):
    """The world's area becomes the street with the study on, and its point the street's end."""
    world.change(world.point, nominal_kv=0.4)
    use_network(world, street(*more_buses))
    networks.attach_point(world.point, "E")
    confirm(world)


def with_typed_feed(world):
    """The study is on, and the world's point has the street's cable as its feed."""
    world.change(world.point, nominal_kv=0.4, feed=[{"type": "line", **CABLE, "length_km": 0.5}])
    confirm(world)
    describe_point(world.point, grid={"complete": True}, user=world.engineer, now=timezone.now())


def solar(kw, **more):
    inverter = {"type": "inverter", "rated_kva": kw, "filter_kvar": 0}
    return {"installation": {"contracted_kva": kw, "equipment": [inverter], "emissions": [], **more}}
