"""Simulated users. They share the cores with the server, so they do as little as they can."""

import hashlib
import html
import random
import re
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPConnection
from urllib.parse import urlsplit

from benchmarks.load.seed import FIRST, WORDS

USERS = ["engineer"] * 16 + ["installer"] * 4
PAGES = ("queue", "search", "application", "API list")
_VIEWS = ["", "show=open&order=due", "show=overdue", "show=decided&page=40", "status=rejected&verdict=pass"]
# What htmx fetches as soon as a page is shown, such as the marks of stale assessments.
_FETCHED_AT_LOAD = re.compile(rb'hx-get="([^"]+)" hx-trigger="load"')


def browse(server, *, pause, seconds):
    """Gives the seconds that each page has taken, by its kind, and the seconds that all have taken together.

    Each user pauses for up to twice `pause`, asks for one of the four kinds of page, and waits for it. They
    stop early if no application is left that nobody has opened.
    """
    times = defaultdict(list)
    began = time.monotonic()

    def use(role):
        chance = random.Random()
        while True:
            time.sleep(chance.uniform(0, 2 * pause))
            is_supplied = all(len(each) > len(USERS) for each in server.unopened.values())
            if time.monotonic() > began + seconds or not is_supplied:
                return
            page = chance.choice(PAGES)
            path = _path_of(page, server, role, chance)
            asked = time.perf_counter()
            _open(server, role, path)
            times[page].append(time.perf_counter() - asked)

    with ThreadPoolExecutor(len(USERS)) as pool:
        list(pool.map(use, USERS))
    return times, time.monotonic() - began


def _path_of(page, server, role, chance):
    number = chance.randrange(FIRST, FIRST + server.applications)
    if page == "queue":
        return "/?" + chance.choice(_VIEWS)
    if page == "search":  # for a word that every tenth application has, for a name, or for a reference
        name = hashlib.md5(str(number).encode()).hexdigest()[:6]
        return "/?q=" + chance.choice([chance.choice(WORDS), name, f"2020-{number}"])
    if page == "application":
        return f"/applications/{server.unopened[role].pop()}/"
    return f"/api/v1/applications/?cursor={number}" + chance.choice(["", "&status=approved"])


def _open(server, role, path):
    """Gets a page and all that it fetches at once. Its static files are in the browser's cache."""
    if path.startswith("/api/"):
        _get(server, path, {"Authorization": f"Bearer {server.keys[role]}"})
        return
    browser = {"Cookie": server.cookies[role]}
    for further in _FETCHED_AT_LOAD.findall(_get(server, path, browser)):
        _get(server, html.unescape(further.decode()), browser | {"HX-Request": "true"})


def _get(server, path, headers):
    with closing(HTTPConnection(urlsplit(server.url).netloc, timeout=60)) as connection:
        connection.request("GET", path, headers=headers)
        response = connection.getresponse()
        assert response.status == 200, f"{path}: {response.status}\n{server.log.read_text()}"
        return response.read()
