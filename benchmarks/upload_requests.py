"""The requests of `benchmarks.uploads`. Each function makes its input small, or as large as is accepted."""

import io
import json
import logging
import os
import re
import secrets
from functools import partial
from urllib.parse import urlencode

import numpy as np
from celery import Celery, current_app
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart
from django.urls import reverse
from PIL import Image

from apps.applications.attachments import MAX_BYTES
from apps.applications.models import Application
from apps.assessments.selectors import latest_assessment
from apps.customer_records.reading import MOST_ROWS as MOST_CUSTOMERS
from apps.customers.models import Customer
from apps.devices.models import DeviceType
from apps.devices.reading import MOST_ROWS as MOST_TYPES
from apps.jobs.models import Turn
from apps.networks.models import NetworkVersion
from apps.pages.apply.forms import blank_data, with_document
from apps.studies.interference.part import LINES
from apps.studies.parts import PLANT
from engine.case.interference.fields import MAX_VERTICES
from engine.case.network import MAX_BUSES
from engine.case.structure import MAX_ELEMENTS, MAX_LIST_LENGTH
from engine.readers.text import MAX_FILE_BYTES
from tests.apps.api.bodies import ADDRESS
from tests.apps.conftest import World
from tests.apps.support import form_values
from tests.support import cases, networks, recordings, studies
from tests.support.route_files import feature, geojson

MOST_SOURCES = 12
MOST_DIAGRAM_ROWS = 500
FORM, JSON = "application/x-www-form-urlencoded", "application/json"


def new_world():
    """Returns an operator with users. Its jobs wait until `work` is called."""
    logging.disable(logging.INFO)
    current_app.loader.import_default_modules()
    world = World()
    Celery.send_task = lambda _app, name, kwargs, **_options: world.messages.append((name, kwargs))
    return world


class Sender:
    """A browser or a program. A method encodes its body at once, and returns the function that sends it."""

    def __init__(self, world, user, *, is_program=False):
        headers = {"Host": "localhost"}
        if is_program:
            headers["Authorization"] = f"Bearer {world.api(user).key}"
        self.client = Client(headers=headers)
        self.client.force_login(user)
        self.client.handler.load_middleware()  # a server does so before its first request

    def get(self, path):
        return partial(self.client.get, path)

    def form(self, path, values):
        return partial(self.client.generic, "POST", path, urlencode(values, doseq=True).encode(), FORM)

    def json(self, path, document, method="POST"):
        body = json.dumps(document, separators=(",", ":")).encode()
        return partial(self.client.generic, method, f"/api/v1/{path}", body, JSON)

    def file(self, path, file_name, content, field="file", **values):
        body = encode_multipart(BOUNDARY, {field: SimpleUploadedFile(file_name, content), **values})
        return partial(self.client.generic, "POST", path, body, MULTIPART_CONTENT)


def _drop_waiting_jobs(world):
    """For jobs whose times another benchmark measures. Their turns must not hold up those that follow."""
    world.messages.clear()
    Turn.objects.all().delete()


def _route(points, seed):
    metres = np.array(studies.winding(100, points, seed, aside_m=100 * seed))
    return (metres * (1 / 73_600, 1 / 111_200) + (15.8, 48.7)).round(7).tolist()


def route_file(world, watch, *, at_limit):
    """A GeoJSON file of 20 lines with 1,000,000 points."""
    lines = [feature(_route(MAX_VERTICES if at_limit else 5, seed), f"Line {seed}") for seed in range(20)]
    browser = Sender(world, world.installer)
    path = reverse("read-route", args=["target-route"])
    page = watch.request("upload", browser.file(path, "a.json", geojson(*lines), "target-route-file"), 200)
    (key,) = form_values(page.text)["target-route-seen"]
    poll = browser.get(reverse("route-reading", args=["target-route", key]))
    watch.jobs("read")
    page = watch.request("show the lines", poll, 200)
    choice = re.search(r'<option value="([^"]+)">Line 0,', page.text)[1]
    answers = {"target-route-seen": key, "target-route-choice": choice}
    watch.request("choose one", browser.form(path, answers), 200)
    watch.jobs("read")
    assert "route-summary" in watch.request("show the route", poll, 200).text


def customers(world, watch, *, at_limit):
    """20,000 customers with a site each, first as new ones and then all changed."""
    count = MOST_CUSTOMERS if at_limit else 2
    browser = Sender(world, world.engineer)
    head = "Customer number,Customer,Street,Postcode,Town,Site number,Site,Contracted kVA,Connected on\n"
    for effect, street in (("new", "Demo Street"), ("changed", "Demo Lane")):
        row = "K{0}-{1},Demo {0}-{1},{1} {2},1000,Demo Town,S{0}-{1},Mill,250,2020-04-01\n"
        content = head + "".join(row.format(count, number, street) for number in range(count))
        sent = browser.file(reverse("import-customers"), "a.csv", content.encode())
        path = watch.request(f"upload, {effect}", sent, 302).url
        watch.jobs("preview")
        page = watch.request("show the preview", browser.get(path), 200)
        watch.request("confirm", browser.form(path, form_values(page.text)), 302)
        watch.jobs("import")
        assert (
            Customer.objects.filter(name__startswith=f"Demo {count}-", street__endswith=street).count()
            == count
        )


def device_types(world, watch, *, at_limit):
    """5000 types in 5 MB, first as new ones and then all changed."""
    count = MOST_TYPES if at_limit else 2
    browser = Sender(world, world.engineer)
    emissions = "; ".join(f"{150 + 10 * step} Hz: 0.01 A" for step in range(45))
    for effect, kva in (("new", 10), ("changed", 12)):
        row = 'Demo,Model {0}-{1},PV,{2},0.1,"{3}",{4}\n'
        rows = (row.format(count, number, kva, emissions, "x" * 200) for number in range(count))
        content = "Maker,Model,Kind,Rated power kVA,Filter kvar,Emissions,Note\n" + "".join(rows)
        sent = browser.file(reverse("import-device-types"), "a.csv", content.encode())
        path = watch.request(f"upload, {effect}", sent, 302).url
        watch.jobs("preview")
        page = watch.request("show the preview", browser.get(path), 200)
        watch.request("confirm", browser.form(path, form_values(page.text)), 302)
        watch.jobs("import")
        assert DeviceType.objects.filter(model__startswith=f"Model {count}-", rated_kva=kva).count() == count
    DeviceType.objects.update(accepted=True)
    watch.request("offer all of them", Sender(world, world.installer).get(reverse("apply-house")), 200)
    DeviceType.objects.all().delete()


def network(world, watch, *, at_limit):
    """A network of 200,000 buses, and files of 50 MB."""
    area = type(world.area).objects.create(
        name=f"Demo {at_limit}",
        rulebook="tor-d3",
        grid={"ripple_hz": [216.67], "transmitter": {"level_pct": 2}},
    )
    browser, program = Sender(world, world.engineer), Sender(world, world.engineer, is_program=True)
    path = reverse("network-versions", args=[area.pk])
    largest = b"0" * (MAX_FILE_BYTES if at_limit else 1)
    watch.request("upload 50 MB", browser.file(path, "a.csv", largest), 302)
    watch.request(
        "upload 50 MB by the API",
        program.file("/api/v1/networks/", "a", largest, supply_area_id=area.pk),
        202,
    )
    _drop_waiting_jobs(world)
    # A third of these buses have a low-voltage bus below them.
    tables = networks.random_tables(1, size=MAX_BUSES * 3 // 4 - 3 if at_limit else 40)
    page = browser.file(path, "a.csv", networks.as_csv(tables).encode())().url
    watch.jobs("read")
    shown = watch.request("show what was read", browser.get(page), 200)
    watch.request(
        "put it to use",
        browser.form(page, form_values(shown.text) | {"transmitter_bus": "0", "injection": "parallel"}),
        302,
    )
    version = NetworkVersion.objects.only("pk").latest("pk")
    watch.request(
        "the same by the API", program.json(f"networks/{version.pk}/use/", {"transmitter_bus": "1"}), 200
    )
    _drop_waiting_jobs(world)


def recording(world, watch, *, at_limit):
    """A recorder's file of 50 MB."""
    browser = Sender(world, world.engineer)
    content = recordings.as_csv().encode().ljust(MAX_FILE_BYTES if at_limit else 0)
    sent = browser.file(reverse("upload-recording", args=[world.point.pk]), "a.csv", content)
    page = watch.request("upload", sent, 302).url
    watch.request("read it with other options", browser.form(page, {}), 302)
    _drop_waiting_jobs(world)


def attachment(world, watch, *, at_limit):
    """A file of 20 MB."""
    application = world.submit(token=secrets.token_hex())
    _drop_waiting_jobs(world)
    content = b"%PDF-" + os.urandom(MAX_BYTES - 5 if at_limit else 1)
    browser, program = Sender(world, world.installer), Sender(world, world.installer, is_program=True)
    (key,) = form_values(browser.get(reverse("apply"))().text)["key"]
    watch.request("to a draft", browser.file(reverse("draft-files"), "a.pdf", content, key=key), 200)
    watch.request(
        "to an application", browser.file(reverse("attach", args=[application.pk]), "a.pdf", content), 302
    )
    watch.request(
        "by the API",
        program.file(f"/api/v1/applications/{application.pk}/attachments/", "b.pdf", content),
        201,
    )
    _drop_waiting_jobs(world)


def logo(world, watch, *, at_limit):
    """A picture of 25 megapixels."""
    browser = Sender(world, world.administrator)
    picture = Image.radial_gradient("L").resize((8660, 2886) if at_limit else (9, 3))
    for kind, mode in (("JPEG", "RGB"), ("PNG", "RGBA")):
        file = io.BytesIO()
        picture.convert(mode).save(file, kind)
        sent = browser.file(
            reverse("letterhead"),
            "logo",
            file.getvalue(),
            "logo",
            name="Demo",
            **{name: ADDRESS[name] for name in ("street", "postcode", "city")},
        )
        watch.request(kind, sent, 302)


def routes(world, watch, *, at_limit):
    """A study with 13 routes of 50,000 points."""
    study = _study_of_routes(at_limit)
    _through_the_form(world, watch, LINES, study)
    _through_the_api(world, watch, {"interference": study}, study)
    _through_the_editor(world, watch, study)


def assessed_routes(world, watch, *, at_limit):
    """That study once it is assessed, which takes a worker minutes."""
    study = _study_of_routes(at_limit)
    application = world.submit(study=study, token=secrets.token_hex())
    watch.jobs("assess")
    browser = Sender(world, world.engineer)
    page = browser.get(application.get_absolute_url())
    watch.request("open the application", page, 200)
    watch.request(
        "mark it if it is stale", browser.get(f"{reverse('stale-marks')}?case={application.pk}"), 200
    )
    application.refresh_from_db()
    seen = {"assessment_id": latest_assessment(application, brief=True).pk, "version": application.version}
    decision = {"outcome": "rejected", "reason": "Demo", **seen}
    watch.request("decide", browser.form(reverse("decide", args=[application.pk]), decision), 302)
    _drop_waiting_jobs(world)


def _study_of_routes(at_limit):
    target, *others = (_route(MAX_VERTICES if at_limit else 5, seed) for seed in range(1 + MOST_SOURCES))
    sources = [studies.overhead(route=route, fault=studies.fault(6)) for route in others]
    return studies.study(*sources, target={"route": target}, crs="EPSG:4326")


def tables(world, watch, *, at_limit):
    """A study of 12 sources, each with 2000 typed sections and two diagrams of 500 rows."""
    rows = range(MAX_LIST_LENGTH if at_limit else 2)
    sections = [studies.section(100 + row % 50, 120, km=0.01) for row in rows]
    falling = studies.diagram(*((row / 50, round(12 - row / 250, 3)) for row in rows[:MOST_DIAGRAM_ROWS]))
    rising = studies.diagram(*((row / 50, round(4 + row / 250, 3)) for row in rows[:MOST_DIAGRAM_ROWS]))
    fault = studies.fault(None, from_start=falling, from_end=rising)
    study = studies.study(*[studies.overhead(*sections, fault=fault)] * MOST_SOURCES)
    _through_the_form(world, watch, LINES, study)
    _through_the_api(world, watch, {"interference": study}, study)


def elements(world, watch, *, at_limit):
    """A plant of 500 elements."""
    stations = (cases.six_transformers() * 21)[: MAX_ELEMENTS // 4 if at_limit else 1]
    case = cases.case(*stations, kva=110_000)
    typed = _through_the_form(world, watch, PLANT, case["installation"])
    watch.request("draw the diagram", Sender(world, world.installer).form(reverse("diagram"), typed), 200)
    _through_the_api(
        world, watch, {"description": case["installation"], "connection_point_id": world.point.pk}, case
    )


def _through_the_form(world, watch, part, document):
    """Takes the form with this document through all of its requests, and returns what it posts."""
    browser = Sender(world, world.installer)
    path = reverse("apply")
    typed = dict(with_document(blank_data(), part, document).lists())
    typed |= {f"{party}-{name}": value for party in ("customer", "site") for name, value in ADDRESS.items()}
    typed |= {"subject": "ripple" if part is PLANT else "interference", "point": world.point.pk}
    blank = form_values(browser.get(path)().text)
    typed |= {"key": blank["key"], "token": blank["token"]}
    watch.request("save the draft", browser.form(reverse("save-draft"), typed), 200)
    draft = f"{path}?draft={typed['token'][0]}"
    page = watch.request("open the draft", browser.get(draft), 200)
    typed = form_values(page.text)
    watch.request("submit with a fault", browser.form(path, typed | {"site-name": ""}), 200)
    watch.request("ask for the check", browser.form(path, typed | {"precheck": ""}), 302)
    watch.request("open it while it is checked", browser.get(draft), 200)
    watch.request("submit", browser.form(path, typed), 302)
    revise = reverse("revise", args=[Application.objects.latest("pk").pk])
    page = watch.request("open it to revise", browser.get(revise), 200)
    watch.request("revise", browser.form(revise, form_values(page.text) | {"site-city": "Demo City"}), 302)
    _drop_waiting_jobs(world)
    return typed


def _through_the_api(world, watch, parts, case):
    program = Sender(world, world.installer, is_program=True)
    body = {"customer": ADDRESS, "installation": ADDRESS, **parts}
    watch.request("submit by the API", program.json("applications/", body), 201)
    path = f"applications/external/{secrets.token_hex(4)}/"
    watch.request("the same with PUT", program.json(path, body, "PUT"), 201)
    watch.request("repeat that PUT", program.json(path, body, "PUT"), 200)
    watch.request("calculate by the API", program.json("calculations/", case), 202)
    _drop_waiting_jobs(world)


def _through_the_editor(world, watch, study):
    """An engineer opens an application that is not assessed yet, and changes its study."""
    application = world.submit(study=study, token=secrets.token_hex())
    browser, program = Sender(world, world.engineer), Sender(world, world.engineer, is_program=True)
    page = browser.get(application.get_absolute_url())
    watch.request("open the application while it is assessed", page, 200)
    _drop_waiting_jobs(world)
    editor = reverse("edit-study", args=[application.revisions.values_list("pk", flat=True).get()])
    typed = form_values(watch.request("open the engineer's editor", browser.get(editor), 200).text)
    (soil,) = (name for name in typed if name.endswith("soil_ohm_m-number"))
    watch.request("save it with a fault", browser.form(editor, typed | {soil: "-1"}), 200)
    watch.request("save it", browser.form(editor, typed | {soil: "80"}), 302)
    watch.request("open the application with both revisions", page, 200)
    watch.request("read it by the API", program.get(f"/api/v1/applications/{application.pk}/"), 200)
    _drop_waiting_jobs(world)


ALL = (
    route_file,
    customers,
    device_types,
    network,
    recording,
    attachment,
    logo,
    routes,
    assessed_routes,
    tables,
    elements,
)
