"""Points in low voltage with typed feeds, and houses that apply there, for the capacity study's tests."""

from dataclasses import replace

from django.utils import timezone

from apps.customers.models import Customer
from apps.grid.models import ConnectionPoint
from apps.reviews import services as reviews
from apps.studies.capacity.cases import grid_at, known_at
from apps.studies.capacity.services import describe_point, turn_on
from tests.support.cases import case, inverter, line, transformer

ADDRESS = {"street": "7 Old Street", "postcode": "1000", "city": "Demo Town"}
# R = 0.35 · 0.016 Ω + 0.6 km · 0.2 Ω/km = 0.1256 Ω. So P · R/U² is 0.0785 % a kW, and 3 % at about 38 kW.
FEED = [transformer(kva=400, uk=4), line(km=0.6, r=0.2, x=0.08, max_current_a=270)]
STREET = {"nominal_kv": 0.4, "short_circuit_mva": 1.1, "transmitter": {"nominal_kv": 20}, "feed": FEED}


def by(user):
    """The arguments with which a service learns who acts, and when."""
    return {"user": user, "now": timezone.now()}


def confirm(world, **grid):
    """Turns the study on, and states that the network in use is complete."""
    world.area.refresh_from_db()
    turn_on(world.area, grid={"complete": True, "supply_swing_pct": 2, **grid}, **by(world.administrator))


def street(world, name, **grid):
    """A point at the end of a feed whose data are stated to be complete."""
    point = world.area.points.create(name=name, grid=STREET | grid)
    describe_point(point, grid={"complete": True}, **by(world.engineer))
    return point


def house(kw, **installation):
    emissions = [{"frequency_hz": 1000, "voltage_pct": 0.001}]
    solar = inverter(kw, appliance="photovoltaics", filter_kvar=0)
    return case(solar, kva=kw, emissions=emissions, **installation)


def assessed_at(world, point, document, site="Demo Site"):
    submission = replace(world.submission(document, token=site, site=site), point=fresh(point))
    application = reviews.submit(submission, **by(world.installer))
    world.work()
    application.refresh_from_db()
    return application


def approved_at(world, point, document, site="Demo Site"):
    application = assessed_at(world, point, document, site)
    world.decide(application, reason="Demo reason")
    world.work()
    application.refresh_from_db()
    return application


def imported_site(point, name="Demo Old Mill", kva=30):
    customer = Customer.objects.create(name=name, **ADDRESS)
    return customer.installations.create(name=name, point=point, contracted_kva=kva, **ADDRESS)


def fresh(point):
    return ConnectionPoint.objects.get(pk=point.pk)


def doubts_at(point, without=()):
    return [doubt.name for doubt in known_at(fresh(point), without).doubts]


def plants_at(point, without=()):
    """The plants that a case at this point holds."""
    grid = grid_at(fresh(point), without)
    return grid["network"]["connected"] if "network" in grid else grid["approved"]


def powers_at(point, without=()):
    """The power of the first element of each of those plants."""
    firsts = [plant["equipment"][0] for plant in plants_at(point, without)]
    return [each.get("rated_kva", each.get("power_kw")) for each in firsts]
