"""Both of our clients, Celery and the health check, against a real Redis with a certificate."""

import os
import subprocess
from contextlib import contextmanager

import pytest

from tests.live.instance import COMMAND, free_port, wait_for
from tests.support import needs
from tests.support.certificates import pem_file

pytestmark = pytest.mark.live

BOTH_CLIENTS = """
from apps.jobs.messages import send
from apps.operations import broker, health
broker.PING_SECONDS = 60
print(send("task", 1, "quick"), health._works(broker.ping_broker))
"""


@contextmanager
def redis_with(certificate, folder):
    port, log = free_port(), folder / "redis.log"
    log.touch()
    command = [needs.program("redis-server"), "--bind", "127.0.0.1", "--port", "0", "--save", ""]
    command += ["--dir", folder, "--logfile", log, "--requirepass", "$a/b", "--tls-port", str(port)]
    command += ["--tls-cert-file", certificate, "--tls-key-file", certificate, "--tls-auth-clients", "no"]
    with subprocess.Popen(command) as server:
        try:
            wait_for(lambda: "Ready to accept" in log.read_text())
            yield f"rediss://:$a%2Fb@localhost:{port}/0"
        finally:
            server.kill()


@pytest.mark.parametrize(
    ("certified_host", "query", "accepted"),
    [
        ("localhost", "?ssl_ca_certs={}", True),
        ("localhost", "", False),
        ("other.example", "?ssl_ca_certs={}", False),
        ("other.example", "?ssl_cert_reqs=none", True),
    ],
)
def test_redis_must_show_a_trusted_certificate_for_its_name(tmp_path, certified_host, query, accepted):
    certificate = pem_file(tmp_path, certified_host)
    with redis_with(certificate, tmp_path) as url:
        environment = os.environ | {"REDIS_URL": url + query.format(certificate)}
        command = [COMMAND, "manage", "shell", "--verbosity", "0", "--command", BOTH_CLIENTS]
        result = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=120)
    assert result.stdout == f"{accepted} {accepted}\n", result.stderr
    assert result.stderr.count("certificate verify failed") == (0 if accepted else 2)
