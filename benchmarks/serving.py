"""What the benchmarks of the workers share: a running instance, and a client that takes little time."""

import http.client
import io
import json
import os
import tempfile
from contextlib import closing, contextmanager, nullcontext, redirect_stdout
from pathlib import Path
from unittest.mock import patch
from urllib.parse import urlsplit

import django
import requests

from benchmarks.baseline import CURRENT
from tests.apps.api.bodies import ADDRESS
from tests.live.instance import running, wait_for

NEEDS_SERVERS = "Set DATABASE_URL and REDIS_URL to a PostgreSQL and a Redis on this machine."


def has_servers():
    return bool(os.environ.get("DATABASE_URL") and os.environ.get("REDIS_URL"))


@contextmanager
def served(tree=CURRENT):
    """Give a `gridreview serve` of this tree with the default settings, once all its workers run."""
    settings = {"GRIDREVIEW_API_CALLS_PER_MINUTE": "1000000", **tree.environment}
    with tempfile.TemporaryDirectory() as scratch, patch("tests.live.instance.COMMAND", str(tree.command)):
        folder = Path(scratch, "instance")
        folder.mkdir()
        # The release's demo has no work that would have to be called off first.
        preparing = nullcontext() if tree is CURRENT else patch("tests.live.instance._prepare_database")
        with preparing, _without_its_log(running(folder, **settings)) as instance:
            wait_for(lambda: _is_ready(instance), pause=0.5)
            yield instance


def set_up_django(environment):
    """Let this process use the database and the broker of an instance, with the product's own services."""
    os.environ.update(environment, DJANGO_SETTINGS_MODULE="config.settings")
    django.setup()


def application(case=None, point_id=None, *, study=None, customer=ADDRESS):
    """The body that submits a case's installation at a point, or a study of routes."""
    parts = {"interference": study} if study else {"description": case["installation"]}
    place = {"connection_point_id": point_id} if point_id else {}
    return json.dumps({"customer": customer, "installation": ADDRESS, **place, **parts}).encode()


class Program:
    """Calls the API with one token. `requests` would take a tenth of the two cores in a burst."""

    def __init__(self, instance, key):
        self._address = urlsplit(instance.url).netloc
        self._headers = {"Authorization": f"Bearer {key}", "Content-Type": "application/json"}

    def post(self, path, body):
        with closing(http.client.HTTPConnection(self._address, timeout=120)) as connection:
            connection.request("POST", f"/api/v1/{path}", body, self._headers)
            response = connection.getresponse()
            answer = response.read()
        assert response.status < 300, answer
        return json.loads(answer)


def _is_ready(instance):
    with requests.Session() as session:
        session.trust_env = False
        return session.get(instance.url + "/readyz").ok


@contextmanager
def _without_its_log(starting):
    """`running` prints the instance's log at the end. That is wanted only after an error."""
    instance = starting.__enter__()
    try:
        yield instance
    except BaseException:
        starting.__exit__(None, None, None)
        raise
    with redirect_stdout(io.StringIO()):
        starting.__exit__(None, None, None)
