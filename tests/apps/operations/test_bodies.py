"""What no test with gunicorn can bring about. The rest is in tests/live/test_bodies.py."""

import errno

import pytest

from tests.apps.api.bodies import ADDRESS


@pytest.mark.parametrize(("encoding", "server_joins"), [("chunked", False), ("gzip, chunked", True)])
def test_a_body_that_the_server_does_not_decode_is_not_taken_for_empty(client, encoding, server_joins):
    server = {"HTTP_TRANSFER_ENCODING": encoding, "wsgi.input_terminated": server_joins}
    response = client.generic("PATCH", "/api/v1/customers/1/", **server)
    assert response.status_code == 411
    assert response.json()["code"] == "length_required"


def test_a_program_is_told_that_the_disk_has_no_room_for_its_body(client, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("tempfile.SpooledTemporaryFile.write", full)
    response = client.post("/api/v1/customers/", ADDRESS, content_type="application/json")
    assert response.status_code == 503
    assert response.json()["code"] == "unavailable"
