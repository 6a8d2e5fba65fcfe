import io
import re
import threading
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from html import unescape
from html.parser import HTMLParser

from django.db import connection
from django.test import Client
from django.utils.html import strip_tags
from pypdf import PdfReader

from apps.core.language import speaking
from apps.letters.content import letter_html


class Caller:
    """A CRM. Keyword arguments are headers."""

    def __init__(self, key):
        self.key = key

    def __getattr__(self, method):
        def call(path, data=None, **headers):
            headers = {
                "Authorization": f"Bearer {self.key}",
                **{k.replace("_", "-"): v for k, v in headers.items()},
            }
            is_json = method != "get" and not (isinstance(data, dict) and "file" in data)
            kind = {"content_type": "application/json"} if is_json else {}
            return getattr(Client(), method)(
                path if "/api/" in path else f"/api/v1/{path}", data, headers=headers, **kind
            )

        return call


def at_once(*calls):
    """Each call in a thread and a database connection of its own. Gives results or exceptions."""
    start = threading.Barrier(len(calls))

    def run(call):
        start.wait()
        try:
            return call()
        except Exception as error:
            return error
        finally:
            connection.close()

    with ThreadPoolExecutor(len(calls)) as pool:
        return list(pool.map(run, calls))


def pdf_text(pdf):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages).split())


def letter_text(decision):
    """What the decision's letter says, without the time that a PDF takes. Each block is a line."""
    decision = type(decision).objects.get(pk=decision.pk)
    with speaking(decision.language):
        page = letter_html(decision, decision.letter.letterhead, decision.letter.code)
    page = re.sub(r"<(style|svg)\b.*?</\1>", "", " ".join(page.split()))
    page = re.sub(r"</?(p|li|td|th|h1|h2|div|title|footer|br)\b[^>]*>", "\n", page)
    lines = (" ".join(each.split()) for each in unescape(strip_tags(page)).splitlines())
    return "\n".join(filter(None, lines))


def form_values(page):
    """What a browser would send from this page untouched."""
    values = defaultdict(list)

    class Controls(HTMLParser):
        name = None

        def handle_starttag(self, tag, attributes):
            given = dict(attributes)
            self.name = given.get("name", self.name)
            if tag == "input" and given.get("type") in ("checkbox", "radio"):
                values[self.name] += [given.get("value", "on")] * ("checked" in given)
            elif (tag == "input" and "value" in given) or "selected" in given:
                values[self.name].append(given["value"])

        def handle_endtag(self, tag):
            self.lasttag = ""

        def handle_data(self, data):
            if self.lasttag == "textarea":
                values[self.name].append(data)

    Controls().feed(page)
    return dict(values)


def posted(world, **changes):
    """TOR D3 figure 4-1 as the form sends it."""
    address = {"name": "Demo Name", "street": "1 Demo Street", "postcode": "1000", "city": "Demo Town"}
    return {
        **{f"{part}-{name}": value for part in ("customer", "site") for name, value in address.items()},
        "token": "once",
        "subject": "ripple",
        "point": world.point.pk,
        "installation-contracted_kva": "400",
        "node": ["t:transformer:equipment", "l:load:t", "c:capacitor_bank:t"],
        **{"t-rated_kva": "400", "t-uk_pct": "4,5", "t-secondary_kv": "0,4"},
        **{"l-power_kw": "400", "l-min_power_kw": "100", "l-cos_phi": "0,75"},
        **{"c-steps_kvar": "4x40", "c-detuning_pct": "7", "c-switching": "sequential"},
        **{name.replace("__", "-"): value for name, value in changes.items()},
    }
