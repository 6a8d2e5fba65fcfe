import io
import threading
from concurrent.futures import ThreadPoolExecutor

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
