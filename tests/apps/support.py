import io
import threading
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from html.parser import HTMLParser

from django.db import connection
from pypdf import PdfReader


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
