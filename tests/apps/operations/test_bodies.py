"""What no test with gunicorn can bring about. The rest is in tests/live/test_bodies.py."""

import pytest


@pytest.mark.parametrize(("encoding", "server_joins"), [("chunked", False), ("gzip, chunked", True)])
def test_a_body_that_the_server_does_not_decode_is_not_taken_for_empty(client, encoding, server_joins):
    server = {"HTTP_TRANSFER_ENCODING": encoding, "wsgi.input_terminated": server_joins}
    response = client.generic("PATCH", "/api/v1/customers/1/", **server)
    assert response.status_code == 411
    assert response.json()["code"] == "length_required"
