"""Real processes are killed, frozen and cut off. Nobody steps in, and each job has one result."""

import os
import resource
import signal
import socket
import subprocess
from contextlib import contextmanager
from types import SimpleNamespace

import pytest
from aiosmtpd.controller import Controller
from kombu import Connection

from config.celery import _redis_broker
from tests.live.instance import children_of, free_port, running, wait_for
from tests.live.visitor import Crm, Visitor, session
from tests.support import needs

pytestmark = pytest.mark.live


class MailServer:
    def __init__(self):
        self.port, self.mails = free_port(), []

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        self.mails.append(envelope.content)
        return "250 OK"

    def start(self):
        self.controller = Controller(self, hostname="127.0.0.1", port=self.port)
        self.controller.start()


@contextmanager
def utility_in(folder, **environment):
    post = MailServer()
    post.start()
    settings = {"GRIDREVIEW_JOB_LEASE_SECONDS": "2", "GRIDREVIEW_EMAIL_URL": f"smtp://127.0.0.1:{post.port}"}
    with running(folder, GRIDREVIEW_API_CALLS_PER_MINUTE="9999", **settings, **environment) as instance:
        key = Visitor(instance, "engineer").token()
        yield SimpleNamespace(instance=instance, post=post, key=key, crm=Crm(instance.url, key))
        assert instance.stop() == 0
    post.controller.stop()


@pytest.fixture(scope="module")
def utility(tmp_path_factory):
    with utility_in(
        tmp_path_factory.mktemp("faults"), GRIDREVIEW_JOB_SECONDS="2", GRIDREVIEW_JOB_MEMORY_MB="3000"
    ) as made:
        yield made


def check_one_result_each(utility, number):
    """The application has one assessment, one letter and one mail with it, whatever happened on the way."""
    crm = utility.crm
    assert crm.letter(number).startswith(b"%PDF")
    wait_for(lambda: not utility.instance.query("SELECT 1 FROM letters_mailing WHERE state != 'done'"))
    kinds = [each["kind"] for each in crm(f"applications/{number}/timeline/")["results"]]
    assert kinds == ["submitted", "assessed", "decided", "letter_issued", "mail"]
    assert [each["verdict"] for each in crm(f"assessments/?application_id={number}")["results"]] == ["pass"]
    reference = crm(f"applications/{number}/")["reference"].encode()
    assert sum(reference in mail and b"application/pdf" in mail for mail in utility.post.mails) == 1


def latest(instance, table, column):
    """Gives one value of the table's newest row."""
    ((value,),) = instance.query(f"SELECT {column} FROM {table} ORDER BY id DESC LIMIT 1")
    return value


def test_the_worker_is_killed_during_an_assessment_and_during_a_letter(utility):
    def kill_during(table, start):
        worker, result = instance.child("worker"), start()
        wait_for(lambda: latest(instance, table, "state") == "running")
        os.killpg(worker, signal.SIGKILL)
        wait_for(lambda: latest(instance, table, "state") == "done")
        assert latest(instance, table, "attempts") == 2
        assert latest(instance, table, "losses") == 1
        return result

    instance = utility.instance
    number = kill_during("assessments_assessment", lambda: utility.crm.apply(13))
    kill_during("letters_letter", lambda: utility.crm.decide(number))
    check_one_result_each(utility, number)


def test_a_task_is_delivered_several_times(utility):
    def pile_up(table, start):
        """While the worker is frozen, the scheduler sends the waiting job again and again."""
        worker, sendings = instance.freeze_workers(), set()
        try:
            result = start()
            wait_for(lambda: sendings.add(latest(instance, table, "due_at")) or len(sendings) > 1)
        finally:
            os.killpg(worker, signal.SIGCONT)
        wait_for(lambda: latest(instance, table, "state") == "done")
        assert latest(instance, table, "attempts") == 1
        return result

    instance = utility.instance
    number = pile_up("assessments_assessment", utility.crm.apply)
    pile_up("letters_letter", lambda: utility.crm.decide(number))
    check_one_result_each(utility, number)


def test_a_quick_worker_leaves_a_job_that_has_moved_to_the_long_queue(utility):
    """Its message is in the broker already, and the sweep is far off."""
    instance = utility.instance
    worker = instance.freeze_workers()
    try:
        moved = utility.crm.apply()
        move = "UPDATE assessments_assessment SET queue = 'long', due_at = '{}' WHERE state = 'queued'"
        instance.query(move.format("2999-01-01 00:00:00"))
        behind = utility.crm.apply()
    finally:
        os.killpg(worker, signal.SIGCONT)
    utility.crm.decide(behind)
    check_one_result_each(utility, behind)
    assert instance.query("SELECT attempts FROM assessments_assessment WHERE state = 'queued'") == [(0,)]
    instance.query(move.format("2000-01-01 00:00:00"))
    utility.crm.decide(moved)
    check_one_result_each(utility, moved)


def test_the_mail_server_is_down(utility):
    utility.post.controller.stop()
    try:
        utility.crm.decide(number := utility.crm.apply())
        assert utility.crm.letter(number)
        wait_for(lambda: "could not be handed over" in latest(utility.instance, "letters_mailing", "error"))
    finally:
        utility.post.start()
    check_one_result_each(utility, number)


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="needs Linux")
def test_the_disk_is_full_at_an_upload(utility):
    """A limit on the size of the web server's files makes its writes fail as on a full disk."""

    def limit(size):
        for pid in children_of(instance.child("web")):
            resource.prlimit(pid, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))

    def upload(megabytes):
        files = {"file": (f"{megabytes}.pdf", b"%PDF-" + os.urandom(megabytes * 1_000_000))}
        return installer.post(f"/applications/{number}/attach/", {}, files=files)

    instance, installer = utility.instance, Visitor(utility.instance, "installer")
    utility.crm.decide(number := utility.crm.apply())
    check_one_result_each(utility, number)
    # A large upload fails in its temporary file, and a small one in the embedded database.
    sizes = [5] if instance.database_url else [5, 2]
    limit(1_000_000)
    try:
        refusals = [upload(each) for each in sizes]
    finally:
        limit(resource.RLIM_INFINITY)
    for refusal in refusals:
        assert refusal.status_code == 503
        assert "disk is full" in refusal.text
    assert utility.crm(f"applications/{number}/attachments/")["results"] == []
    assert {upload(each).status_code for each in sizes} == {200}
    assert len(utility.crm(f"applications/{number}/attachments/")["results"]) == len(sizes)


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="needs Linux")
def test_a_long_calculation_has_its_own_queue_and_limits(utility):
    instance = utility.instance
    large = utility.crm.apply(160)
    utility.crm.decide(small := utility.crm.apply())
    check_one_result_each(utility, small)
    (failed,) = wait_for(lambda: utility.crm(f"assessments/?application_id={large}&state=failed")["results"])
    assert failed["error"] == "It took longer than 2 seconds."
    pool = [pid for worker in children_of(instance.child("worker")) for pid in children_of(worker)]
    assert [resource.prlimit(pid, resource.RLIMIT_DATA)[0] for pid in pool] == [3000 * 2**20] * 4


def test_the_whole_server_is_killed_and_started_again(utility):
    def port_is_free():
        try:
            socket.create_server(("127.0.0.1", int(instance.url.rpartition(":")[2]))).close()
        except OSError:
            return False
        return True

    instance, logins = utility.instance, utility.instance.logins
    utility.post.controller.stop()  # a mail that is handed over at the very moment would go twice
    utility.crm.decide(decided := utility.crm.apply())
    waiting = utility.crm.apply(13)
    instance.process.kill()
    wait_for(port_is_free)
    utility.post.start()
    instance.start()
    assert instance.logins == logins
    utility.crm = Crm(instance.url, utility.key)
    check_one_result_each(utility, decided)
    utility.crm.decide(waiting)
    check_one_result_each(utility, waiting)


@contextmanager
def redis_on(port, folder):
    options = ["--bind", "127.0.0.1", "--port", str(port), "--save", "", "--dir", folder]
    with subprocess.Popen([needs.program("redis-server"), *options], stdout=subprocess.DEVNULL) as server:
        try:
            yield server
        finally:
            server.kill()


def test_redis_is_down_at_submission_comes_back_empty_and_hangs(tmp_path):
    @contextmanager
    def redis():
        with redis_on(port, tmp_path) as server:
            wait_for(lambda: readiness()["broker"])
            yield server

    def readiness():
        return session().get(utility.instance.url + "/readyz").json()

    port = free_port()
    with utility_in(tmp_path, REDIS_URL=f"redis://127.0.0.1:{port}/0") as utility:
        first = utility.crm.apply()
        assert not readiness()["broker"]
        with redis():
            utility.crm.decide(first)
            check_one_result_each(utility, first)
            wait_for(lambda: all(readiness().values()))
            worker = utility.instance.freeze_workers()
            second = utility.crm.apply()  # its message is in the Redis that now dies
        os.killpg(worker, signal.SIGCONT)
        with redis() as server:
            utility.crm.decide(second)
            check_one_result_each(utility, second)
            server.send_signal(signal.SIGSTOP)
            third = utility.crm.apply()
            # A request that had waited for Redis would have logged this before it answered.
            job = latest(utility.instance, "assessments_assessment", "id")
            assert f"did not take assessments.assess {job}:" not in utility.instance.log.read_text()
            assert not readiness()["broker"]
            assert "no answer within" in utility.instance.log.read_text()
            server.send_signal(signal.SIGCONT)
            utility.crm.decide(third)
            check_one_result_each(utility, third)


def test_a_job_that_ends_while_redis_is_down_frees_its_process(tmp_path, settings):
    """A worker without a free process asks Redis for nothing, so it would never connect again."""

    def redis_listens():
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    port = free_port()
    settings.REDIS_URL = f"redis://127.0.0.1:{port}/0"
    options = _redis_broker()["broker_transport_options"]
    broker = Connection(settings.REDIS_URL, transport_options=options)
    with redis_on(port, tmp_path) as server, broker:
        wait_for(redis_listens)
        queue = broker.SimpleQueue("long")
        queue.channel.basic_qos(prefetch_count=1)
        queue.put({"job_id": 1})
        message = queue.get_nowait()
        assert not queue.channel.qos.can_consume()
        server.kill()
        server.wait()
        message.ack()
        assert queue.channel.qos.can_consume()
