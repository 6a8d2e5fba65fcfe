"""A real `gridreview serve`, with a data folder and database of its own."""

import os
import re
import shutil
import signal
import socket
import sqlite3
import subprocess
import sys
import time
import uuid
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit

import psycopg

# CI points this at an installed wheel.
COMMAND = os.environ.get("TESTED_COMMAND") or str(Path(sys.executable).with_name("gridreview"))
_PREPARE = """
from datetime import date
from django.core.management import call_command
from apps.demo import progress

call_command("migrate", verbosity=0)
progress.plan([], today=date.today())
"""


def wait_for(condition, seconds=60, pause=0.05):
    """Gives the first true result of `condition`, which it asks again and again."""
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(pause)
    return result


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as reserved:
        return reserved.getsockname()[1]


def children_of(pid):
    return [
        int(each) for each in subprocess.run(["pgrep", "-P", str(pid)], capture_output=True).stdout.split()
    ]


class Instance:
    """The `gridreview` command on one data folder. An empty `database_url` stands for SQLite."""

    def __init__(self, folder, database_url, **environment):
        self.folder, self.database_url = folder, database_url
        self.log = folder / "output.txt"
        self.environment = {
            **os.environ,
            "GRIDREVIEW_DATA_DIR": str(folder / "data"),
            "DATABASE_URL": database_url,
            **environment,
        }
        # It must not stand in for our own package of that name.
        (folder / "config.py").write_text("raise SystemExit('the wrong config')")

    def start(self):
        """Starts the server on a free port, and notes its address and the demo logins that it prints."""
        with self.log.open("w") as log:
            command = [COMMAND, "serve", "--demo", "--port", "0"]
            self.process = subprocess.Popen(
                command, cwd=self.folder, env=self.environment, stdout=log, stderr=log
            )
        wait_for(lambda: "Ctrl+C" in self.log.read_text() or self.process.poll() is not None)
        output = self.log.read_text()
        assert self.process.poll() is None, output
        self.url = re.search(r"http://127\.0\.0\.1:\d+", output)[0]
        self.logins = {
            role: login for role, *login in re.findall(r"^  (\w+) +(\S+@\S+) +(\w+)$", output, re.M)
        }

    def run(self, *arguments, check=True):
        """Runs another subcommand to its end."""
        options = {"cwd": self.folder, "env": self.environment, "capture_output": True, "text": True}
        result = subprocess.run([COMMAND, *arguments], **options)
        assert not (check and result.returncode), result.stderr
        return result

    def stop(self):
        """Presses Ctrl+C, and gives the exit status. The workers take some seconds to shut down."""
        self.process.send_signal(signal.SIGINT)
        return self.process.wait(30)

    def kill(self):
        """Ends the server and all its processes at once, if it is still running."""
        if self.process.poll() is not None:
            return
        self.process.send_signal(signal.SIGSTOP)  # or it would start its children again
        for child in children_of(self.process.pid):
            with suppress(ProcessLookupError):
                os.killpg(child, signal.SIGKILL)
        self.process.kill()
        self.process.wait()

    def child(self, name):
        """The process id of the web server, the worker or the scheduler."""
        listing = subprocess.check_output(["ps", "-ww", "-A", "-o", "pid=,ppid=,args="], text=True)
        rows = [line.split(None, 2) for line in listing.splitlines()]
        return next(
            int(pid) for pid, parent, args in rows if int(parent) == self.process.pid and f" {name}" in args
        )

    def query(self, sql):
        """Runs one SQL statement on the instance's database, and gives its rows."""
        database = self.folder / "data" / "gridreview.sqlite3"
        connection = psycopg.connect(self.database_url) if self.database_url else sqlite3.connect(database)
        with closing(connection):
            cursor = connection.execute(sql)
            rows = cursor.fetchall() if cursor.description else []
            connection.commit()
            return rows

    def freeze_workers(self):
        """Gives their process group. On SQLite, none may be frozen while it holds the database."""
        worker = self.child("worker")
        with closing(sqlite3.connect(self.folder / "data" / "gridreview.sqlite3", timeout=30)) as lock:
            lock.execute("BEGIN IMMEDIATE")
            os.killpg(worker, signal.SIGSTOP)
        return worker

    def mails(self):
        return sorted((self.folder / "data" / "mail").glob("*.eml"))


@contextmanager
def running(folder, backup=None, with_work=False, **environment):
    """Gives a started instance, with demo data or from a backup, and kills it afterwards.

    The demo has no applications, unless `with_work` asks for them and waits until they are all there.
    """
    with own_database() as database_url:
        instance = Instance(folder, database_url, **environment)
        if backup:
            instance.run("restore", backup)
        elif not with_work:
            _prepare_database(instance)
        try:
            instance.start()
            if with_work:
                wait_for(lambda: "The demo is filled" in instance.log.read_text(), seconds=600)
            yield instance
        finally:
            instance.kill()
            print(instance.log.read_text())


def _prepare_database(instance):
    """Migrates, and plans a demo without work. That is half of a start, so on SQLite it is done only once."""
    data = instance.folder / "data"
    kept = instance.folder.parent / "migrated"
    if instance.database_url:
        instance.run("manage", "shell", "--command", _PREPARE)
    elif kept.exists():
        shutil.copytree(kept, data)
    else:
        instance.run("manage", "shell", "--command", _PREPARE)
        shutil.copytree(data, kept, ignore=shutil.ignore_patterns("secret-key"))


@contextmanager
def own_database():
    """Gives the URL of a new PostgreSQL database, or an empty one if the tests run on SQLite."""
    server = os.environ.get("DATABASE_URL", "")
    if not server.startswith("postgres"):
        yield ""
        return
    name = f"test_gridreview_{uuid.uuid4().hex[:12]}"
    with psycopg.connect(server, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        try:
            yield urlsplit(server)._replace(path=f"/{name}").geturl()
        finally:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")
