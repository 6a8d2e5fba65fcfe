"""`gridreview serve`: check the machine, migrate, then run web server, worker and scheduler."""

import http.client
import os
import signal
import socket
import threading
from contextlib import closing

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.db import connections

from config.commands.progress_line import shown_progress
from config.commands.supervisor import Child, stop
from engine.progress import begin

HOST = "127.0.0.1"
_WATCH_SECONDS = 0.2  # between two looks at the child processes


def serve(*, port: int, demo: bool) -> int:
    """Run a whole instance on this machine until a signal comes, and return the exit status."""
    listener = _listen(port)
    port = listener.getsockname()[1]  # the system has chosen one if it was 0
    os.environ["GRIDREVIEW_BASE_URL"] = os.environ.get("GRIDREVIEW_BASE_URL") or f"http://{HOST}:{port}"
    notes = _prepare(demo)
    must_fill = demo and _is_demo_unfinished()
    connections.close_all()

    stopping = threading.Event()
    for signal_number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(signal_number, lambda *_: stopping.set())
    web = Child("web", [listener.fileno()], options=["demo"] if demo else [])
    children = [web, Child("worker"), Child("scheduler")]
    announced = False
    try:
        while not stopping.wait(_WATCH_SECONDS):
            if not all(child.keep_running() for child in children):
                return 1
            if not announced and _answers(port):
                print(f"\ngridreview is running at http://{HOST}:{port}/", *notes, sep="\n")
                print("\nPress Ctrl+C to stop.", flush=True)
                announced = True
                if must_fill:  # only now, so that it does not slow the start
                    children.append(Child("filling", may_finish=True))
    finally:
        stop(children)
    return 0


def _listen(port: int) -> socket.socket:
    """Open the port here and not in the web server, so that it outlasts a restart of that process."""
    try:
        return socket.create_server((HOST, port), backlog=512)
    except OSError as error:
        cause = os.strerror(error.errno or 0)
        raise ImproperlyConfigured(f"Port {port} cannot be used ({cause}). Choose one with --port.") from None


def _prepare(demo: bool) -> list[str]:
    """Check the machine, migrate, and add the demo data if asked. Return the lines to print at the start."""
    django.setup()
    from apps.accounts.models import User
    from apps.demo.data import set_up_demo
    from apps.jobs.messages import stop_waiting_for_the_broker
    from apps.letters.pdf import check_libraries

    check_libraries()
    stop_waiting_for_the_broker()
    notes = [f"Data folder: {settings.DATA_DIR}", *_broker_warning()]
    with shown_progress():
        begin("Migrating the database")
        call_command("migrate", interactive=False, verbosity=0)
    if demo:
        notes += ["", "Demo logins:"]
        notes += [f"  {login.role:<14} {login.email:<28} {login.password}" for login in set_up_demo()]
    elif not User.objects.exists():
        notes.append("Add the first administrator with: gridreview manage createsuperuser")
    return notes


def _is_demo_unfinished() -> bool:
    from apps.demo.filling import is_unfinished

    return is_unfinished()


def _broker_warning() -> list[str]:
    """Return a line if Redis does not answer. An embedded broker that cannot work stops the start."""
    import redis

    from apps.operations.broker import ping_broker

    try:
        ping_broker()
    except (redis.RedisError, OSError) as error:
        if not settings.REDIS_URL:
            raise ImproperlyConfigured(
                "GRIDREVIEW_DATA_DIR must name a folder that can be written to."
            ) from None
        return [f"Redis does not answer at REDIS_URL ({error}). Jobs wait until it does."]
    return []


def _answers(port: int) -> bool:
    try:
        with closing(http.client.HTTPConnection(HOST, port, timeout=2)) as connection:
            connection.request("GET", "/healthz")
            return connection.getresponse().status < 500
    except (OSError, http.client.HTTPException):
        return False
