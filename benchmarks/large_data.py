"""Fills an instance on SQLite with data at the stated limits, for `benchmarks.large_pages`."""

import logging

from celery import Celery
from django.conf import settings
from django.db import connection, transaction
from django.utils import timezone

from apps.accounts.models import User
from apps.applications.models import Application, Revision
from apps.assessments.models import Assessment, Decision
from apps.customers.models import Customer
from apps.devices.models import DeviceType
from apps.grid.models import ConnectionPoint, Reservation, SupplyArea
from apps.installations.models import Installation
from apps.networks import services as networks
from apps.studies.capacity.hosting.services import queue_map
from apps.studies.capacity.services import turn_on
from benchmarks.interference import document as long_routes
from benchmarks.pipelines import as_pipeline
from config.celery import app
from engine.case.network import MAX_BUSES
from tests.apps.conftest import World
from tests.support.cases import case, figure_4_1, inverter, line, six_transformers
from tests.support.networks import as_csv, random_tables

APPLICATIONS = 100_000
APPROVALS = 3000  # in one area
POINTS = 200  # in each area, half of them at buses
DEVICE_TYPES = 5000
ROUTE_KM = 1600  # as the crow flies, which its bends bring near the limit of 2000 km
MAPPED_BUSES = 2000  # the most for which the hosting capacity is mapped
_FIRST_COPY = 1000  # the id of each table's first copied row
_SIGNAL = {"ripple_hz": [216.67], "transmitter": {"level_pct": 2}, "operate_level_pct": 1}


def world_in_this_process():
    """The tests' people and their broker, whose jobs run only when `work` is called."""
    people = {each.email.partition("@")[0]: each for each in User.objects.all()}
    if people:  # of an earlier run
        world = World.__new__(World)
        vars(world).update(people, messages=[], point=ConnectionPoint.objects.earliest("pk"))
    else:
        world = World()
    app.loader.import_default_modules()
    Celery.send_task = lambda _app, name, kwargs, **options: world.messages.append((name, kwargs))
    settings.ALLOWED_HOSTS.append("testserver")
    logging.disable(logging.WARNING)
    return world


def fill(world):
    """Fill the instance, and return the ids of what is large in it, by their kinds and names."""
    plain, site = world.point, case(*six_transformers() * 20, kva=104_720, hz=216.67)
    cable = long_routes(ROUTE_KM, "te1")
    applications = {
        "480 elements": world.assessed(site, token="site"),
        "longest cable": world.assessed(study=cable, token="cable"),
        "longest pipe": world.assessed(study=as_pipeline(cable, 3000), token="pipe"),
    }
    approved = world.approved(case(inverter(20), kva=20), token="approved")

    largest = _area_with_network(world, "Largest network", MAX_BUSES)
    world.point = largest.points.exclude(bus="").first()
    applications["largest network"] = world.assessed(figure_4_1(14), token="network")

    busy = _area_with_network(world, "Many approvals", MAPPED_BUSES)
    queue_map(busy, now=timezone.now())
    world.work()
    _copy_applications(approved, busy)
    world.point = busy.points.filter(bus="").first()
    applications["many approvals"] = world.assessed(figure_4_1(14), token="busy")

    world.point = plain
    DeviceType.objects.bulk_create(
        DeviceType(maker="Demo", model=n, name=f"Demo {n}", key=f"demo {n}", kind="wallbox", rated_kva=11)
        for n in range(DEVICE_TYPES)
    )
    DeviceType.objects.update(accepted=True)
    areas = {"largest network": largest, "many approvals": busy}
    latest = Assessment.objects.defer("cases", "reports").order_by("-pk")
    assessments = {name: latest.filter(revision__application=it)[0] for name, it in applications.items()}
    return {
        "application": {name: each.pk for name, each in applications.items()},
        "assessment": {name: each.pk for name, each in assessments.items()},
        "revision": {name: each.revision_id for name, each in assessments.items()},
        "area": {name: each.pk for name, each in areas.items()},
        "version": {name: int(each.network["version"]) for name, each in areas.items()},
        "point": {name: each.points.exclude(bus="").first().pk for name, each in areas.items()},
        "reservation": {"many approvals": _FIRST_COPY},
        "customer": {"one of many": _FIRST_COPY},
        "installation": {"one of many": _FIRST_COPY},
    }


def _area_with_network(world, name, bus_count):
    """An area with both studies, an abnormal state, and a network of just under this many buses."""
    now = timezone.now()
    area = SupplyArea.objects.create(name=name, rulebook="tor-d3", grid=_SIGNAL)
    tables = random_tables(1, size=bus_count * 3 // 4 - 1)  # a third of them have a station
    for bus in tables["buses"]:
        bus["name"] = f"Sägewerk {bus['bus']}"
    for load in tables["loads"]:  # so that the one transformer carries them all
        load["power_kw"] *= 100 / bus_count
        load["capacitor_kvar"] = 0
    for each in tables["lines"]:
        each["length_km"] /= 10
    content = as_csv(tables).encode()
    version = networks.queue_version(area, file_name="a.csv", content=content, user=world.engineer, now=now)
    world.work()
    version.refresh_from_db()
    states = [{"name": "Demo state", "open": ["line 700"], "close": []}]
    networks.use_version(version, {"transmitter_bus": "0", "states": states}, now=now)
    world.work()
    area.refresh_from_db()
    turn_on(area, grid={}, user=world.administrator, now=now)
    typed = {"nominal_kv": 20, "short_circuit_mva": 200, "feed": [line(km=2)]}
    ConnectionPoint.objects.bulk_create(
        ConnectionPoint(area=area, name=f"Demo {n}", bus=str(n + 1), grid={"nominal_kv": 20})
        if n % 2
        else ConnectionPoint(area=area, name=f"Demo {n}", grid=typed)
        for n in range(POINTS)
    )
    return area


@transaction.atomic
def _copy_applications(approved, area):
    """Copy an application with its customer and site. Sites and approvals lie all over the area."""
    decision = approved.decisions.get()
    site, revision = approved.installation, decision.assessment.revision
    point = f"{area.points.order_by('pk').first().pk} + n % {POINTS}"
    name = "'Demo ' || hex(n * 7919)"
    _copy(Customer, site.customer_id, APPLICATIONS, name=name)
    _copy(Installation, site.pk, APPLICATIONS, name=name, customer_id="n", point_id=point)
    own = {"reference": "'GR-2020-' || n", "submission_key": "n", "installation_id": "n", "point_id": point}
    own["status"] = f"CASE WHEN n < {_FIRST_COPY + APPROVALS} THEN 'approved' WHEN n % 2 THEN 'closed'"
    own["status"] += " ELSE 'rejected' END"
    _copy(Application, approved.pk, APPLICATIONS, **own)
    _copy(Revision, revision.pk, APPLICATIONS, application_id="n", installation_id="n", point_id=point)
    _copy(Assessment, decision.assessment_id, APPLICATIONS, revision_id="n", cases="'{}'", reports="'{}'")
    _copy(Reservation, decision.reservation_id, APPROVALS, point_id=point)
    _copy(Decision, decision.pk, APPROVALS, application_id="n", assessment_id="n", reservation_id="n")


def _copy(model, pk, count, **changed):
    """Copy a row, with an SQL expression of the copy's id `n` for each changed column."""
    table, columns = model._meta.db_table, [field.column for field in model._meta.concrete_fields]
    values = ", ".join({"id": "n", **changed}.get(name, f'"{name}"') for name in columns)
    last = _FIRST_COPY + count - 1
    numbers = f"numbers(n) AS (SELECT {_FIRST_COPY} UNION ALL SELECT n + 1 FROM numbers WHERE n < {last})"
    names = ", ".join(f'"{name}"' for name in columns)
    with connection.cursor() as cursor:
        cursor.execute(
            f"WITH RECURSIVE {numbers} INSERT INTO {table} ({names}) "
            f"SELECT {values} FROM {table}, numbers WHERE id = {pk}"
        )
