"""The requests of `benchmarks.large_pages`: each page of the access table that has large data, and steps."""

import re
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from django.urls import reverse

from tests.apps.accounts.test_access import MOVED, OK, ROLES, TABLE
from tests.apps.support import form_values, posted

# What a page may also answer for one of the subjects: an application has no document of another study.
_NOT_FOR_THIS_SUBJECT = 404
_WAITING = 202
_MOST_STATES = 20


class Request(NamedTuple):
    name: str
    send: Callable
    statuses: tuple  # any other is a miss, since a refusal is quick without doing the work


def all_requests(world, ids):
    clients = {
        role: world.client(getattr(world, role)) for role in ("engineer", "administrator", "installer")
    }
    crm = world.api(world.engineer)
    yield from _pages(clients, crm, ids)
    yield from _steps_on_applications(clients["engineer"], crm, ids)
    yield from _steps_in_areas(world, clients, crm, ids)
    yield from _steps_on_long_lists(clients["engineer"], ids)


def _pages(clients, crm, ids):
    """Each address that answers a GET, for each role that may ask, and with each subject that is large."""
    for name, (method, kind, answers) in TABLE.items():
        if method != "get" or name.startswith(("account", "mfa")):
            continue
        subjects = {"": None} if kind is None else ids.get(kind, {})
        roles = [role for role in clients if answers[ROLES.index(role)] in (OK, MOVED)]
        if name.startswith("api-") or "administrator" in roles:
            roles = roles[:1]  # the others get much the same
        for subject, pk in subjects.items():
            address = reverse(name, args=[pk] if pk else [])
            for role in roles:
                client = crm if name.startswith("api-") and name != "api-docs" else clients[role]
                statuses = (OK, MOVED, _WAITING, _NOT_FOR_THIS_SUBJECT)
                yield Request(
                    f"GET {name}, {subject or 'all'}, {role}", partial(client.get, address), statuses
                )


def _steps_on_applications(engineer, crm, ids):
    for subject, pk in ids["application"].items():
        typed = {"outcome": "approved", "reason": "Demo reason", "assessment_id": ids["assessment"][subject]}
        steps = {
            "decide": typed,
            "preview": typed,
            "assess-again": {},
            "note": {"text": "Demo"},
            "withdraw": {},
        }
        for name, data in steps.items():
            send = partial(engineer.post, reverse(name, args=[pk]), data)
            yield Request(f"POST {name}, {subject}", send, (MOVED,))
        send = partial(crm.post, reverse("api-application-decide", args=[pk]), typed)
        yield Request(f"POST api-application-decide, {subject}", send, (OK,))
    marks = partial(engineer.get, reverse("stale-marks"), {"case": list(ids["application"].values())})
    yield Request("GET stale-marks, all large applications", marks, (OK,))
    for name in ("home", "customers"):
        yield Request(f"GET {name}, a search", partial(engineer.get, reverse(name), {"q": "demo 31"}), (OK,))
    export = partial(engineer.get, reverse("export-xlsx"), {"status": "closed"})
    yield Request("GET export-xlsx, 48,500 rows", export, (MOVED,))


def _steps_in_areas(world, clients, crm, ids):
    engineer = clients["engineer"]
    states = [{"name": f"Demo {n}", "open": [f"line {700 + n}"]} for n in range(_MOST_STATES)]
    typed = {"transmitter_bus": "Sägewerk 0 (0)", "injection": "parallel", "light_load_pct": 25}
    typed |= {"state-TOTAL_FORMS": _MOST_STATES, "state-INITIAL_FORMS": 0}
    for n, state in enumerate(states):
        typed |= {f"state-{n}-name": state["name"], f"state-{n}-open": state["open"][0]}
    for subject, area in ids["area"].items():
        version, point = ids["version"][subject], ids["point"][subject]
        bus = reverse("network-bus", args=[area], query={"id": "sagewerk 77"})
        search = reverse("network-bus-search", args=[version], query={"q": "sagewerk 1"})
        use = {"transmitter_bus": "0", "states": states}
        sends = {
            "GET network-bus, by name": (partial(engineer.get, bus), OK),
            "GET network-bus-search, by name": (partial(engineer.get, search), OK),
            "POST network-bus": (partial(engineer.post, bus, {"name": "Demo new point"}), MOVED),
            "POST network": (partial(engineer.post, reverse("network", args=[area])), MOVED),
            "POST hosting-map": (partial(engineer.post, reverse("hosting-map", args=[area])), MOVED),
            "GET hosting-table": (partial(engineer.get, reverse("hosting-table", args=[area])), MOVED),
            "POST capacity-plants": (partial(engineer.post, reverse("capacity-plants", args=[area])), MOVED),
            "POST detach-point": (partial(engineer.post, reverse("detach-point", args=[point])), MOVED),
            "POST network-version": (
                partial(engineer.post, reverse("network-version", args=[version]), typed),
                MOVED,
            ),
            "POST api-network-use": (partial(crm.post, reverse("api-network-use", args=[version]), use), OK),
            "POST apply": (
                partial(clients["installer"].post, reverse("apply"), posted(world, point=point)),
                MOVED,
            ),
        }
        if subject == "largest network":
            del sends["GET hosting-table"]  # it is too large to be mapped
        for name, (send, status) in sends.items():
            yield Request(f"{name}, {subject}", send, (status,))


def _steps_on_long_lists(engineer, ids):
    area, version = ids["area"]["many approvals"], ids["version"]["many approvals"]
    sites, plants = reverse("capacity-sites", args=[area]), reverse("capacity-plants", args=[area])
    seen = {"seen": form_values(engineer.get(sites).text)["seen"]}
    questions = form_values(engineer.get(plants).text)
    answers = questions | {name: "these" for name in questions if name and name.endswith("-scope")}
    marking = reverse("network-plants", args=[version])
    keys = re.findall(r'name="plant" value="([^"]+)"', engineer.get(marking).text)
    one_site = ids["installation"]["one of many"]
    steps = {
        "capacity-sites, one of 100,000": (sites, seen | {"site": one_site}),
        "capacity-sites, all 100,000": (sites, seen | {"all": "on"}),
        "capacity-plants, a page of answers": (plants, {name: it for name, it in answers.items() if name}),
        f"network-plants, all {len(keys)}": (marking, {"plant": keys}),
    }
    for name, (address, data) in steps.items():
        yield Request(f"POST {name}", partial(engineer.post, address, data), (MOVED,))
    erasable = partial(engineer.get, reverse("customers"), {"show": "erasable"})
    yield Request("GET customers, the erasable", erasable, (OK,))
