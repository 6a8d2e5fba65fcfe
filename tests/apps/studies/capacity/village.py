"""A weak street in low voltage, as a typed feed and as a network, and the houses that apply there."""

import json
import re
from html import unescape

from django.utils import timezone
from django.utils.html import strip_tags

from apps.networks import services as networks
from apps.studies.capacity.services import describe_point, turn_on
from tests.support import cases
from tests.support.networks import LINE, TRANSFORMER, as_csv, rows

HOUSE_FORM = "/applications/new/house/"
# They let the voltage rise decide, which an export limit can mend. A trip ignores that limit.
GENEROUS_STEPS = {"generation_trip_lv_pct": 8, "rapid_change_lv_pct": 8}
STREET_OHM = 0.4 * 0.62 + 0.35 * 0.04 * 0.4**2 / 0.4  # the cable, and the transformer with R = 0.35 X
# A supply at 102 % and a rise of 3 points: P = U · ΔU / R, which is 19.9 kW. The reactance adds 0.05 %.
FEED_IN_KW = (1.05 * 400) * (0.03 * 400) / STREET_OHM / 1000


def photovoltaics(kw, **fields):
    return cases.inverter(kw, appliance="photovoltaics", filter_kvar=0, **fields)


def wallbox(kw, **fields):
    return cases.load(kw, appliance="wallbox", **fields)


def house(*equipment, kva=None, **installation):
    kva = kva or max(each.get("rated_kva") or each["power_kw"] for each in equipment)
    return cases.case(*equipment, kva=kva, kv=0.4, emissions=[], **installation)


def on_a_feed(world, limits=GENEROUS_STEPS, *, complete=True, max_current_a=140):
    """The point lies at the end of 400 m of cable behind a station."""
    rating = {"max_current_a": max_current_a} if max_current_a else {}
    feed = [cases.transformer(kva=400, uk=4), cases.line(km=0.4, r=0.62, x=0.08, **rating)]
    world.change(world.area, transmitter={"level_pct": 2, "nominal_kv": 20}, area_generation_kva=0)
    world.change(world.point, nominal_kv=0.4, short_circuit_mva=0.6, feed=feed)
    signed = {"user": world.engineer, "now": timezone.now()}
    turn_on(world.area, grid={"supply_swing_pct": 2, "limit_overrides": limits}, **signed)
    describe_point(world.point, grid={"complete": complete}, **signed)


def in_a_network(world):
    """The point lies in a street with a solar roof at its end. All the operator's names are marked."""
    buses = [("SECRET-supply", 20, "", 137.31), ("SECRET-<b>", 0.4, "SECRET station")]
    buses += [(f"SECRET-{name}", 0.4, f"SECRET {name}") for name in ("near", "own", "far")]
    lines = [
        ("SECRET-first", "SECRET-<b>", "SECRET-near", 0.1, 0.62, 0.08, 0, 143),
        ("SECRET-second", "SECRET-near", "SECRET-own", 0.1, 0.62, 0.08, 0, 143),
        ("SECRET-third", "SECRET-own", "SECRET-far", 0.1, 0.62, 0.08, 0, 143),
        ("SECRET-tie", "SECRET-<b>", "SECRET-far", 0.9, 0.62, 0.08, 0, 143, "no"),
    ]
    tables = {
        "buses": rows(("bus", "kv", "name", "short_circuit_mva"), *buses),
        "lines": rows((*LINE, "max_current_a", "in_service"), *lines),
        "transformers": rows(TRANSFORMER, ("SECRET-transformer", "SECRET-supply", "SECRET-<b>", 400, 4)),
        "loads": rows(("bus", "power_kw", "cos_phi", "generation_kw"), ("SECRET-far", 12.34, 0.95, 17.77)),
    }
    world.change(world.area, transmitter={"level_pct": 2}, operate_level_pct=1, area_generation_kva=0)
    world.change(world.point, nominal_kv=0.4)
    now = timezone.now()
    content = as_csv(tables).encode()
    version = networks.queue_version(world.area, file_name="a", content=content, user=world.engineer, now=now)
    world.work()
    version.refresh_from_db()
    networks.use_version(version, {"transmitter_bus": "SECRET-supply"}, now=now)
    world.work()
    world.area.refresh_from_db()
    networks.attach_point(world.point, "SECRET-own")
    world.point.refresh_from_db()
    turn_on(world.area, grid={"supply_swing_pct": 1.93, "complete": True}, user=world.engineer, now=now)


def ticked(kind, kw, **answers):
    given = {
        "wanted": "on",
        "kw": kw,
        "phases": "three",
        "has_filter": "no",
        "has_emissions": "no",
        **answers,
    }
    return {f"{kind}-{name}": value for name, value in given.items()}


def typed_house(world, *answers, step="submit"):
    """What the house form posts."""
    customer = {"name": "Demo Family", "street": "7 Demo Lane", "postcode": "1000", "city": "Demo Town"}
    data = {"form": "house", "token": "once", "site-where": "same", "point": world.point.pk, "step": step}
    data |= {f"customer-{name}": value for name, value in customer.items()}
    for each in answers:
        data |= each
    return data


def checked(world, data):
    """The page after this was posted to the house form, and the pre-check has been calculated."""
    client = world.client(world.installer)
    address = client.post(HOUSE_FORM, data).url
    world.work()
    return client.get(address)


def page_of(world, user, application):
    return world.client(user).get(application.get_absolute_url()).text


def text_of(html):
    return " ".join(unescape(strip_tags(html.replace("<", " <"))).split())


def charts_on(html):
    """The figure of each chart, by its title."""
    found = re.findall(r'aria-label="([^"]*)"><script type="application/json">(.*?)</script>', html)
    return {unescape(title): json.loads(figure) for title, figure in found}
