"""Bodies as they arrive on a real socket: in chunks, too large, or cut off."""

import http.client
import json
import os
import socket
from contextlib import closing
from urllib.parse import urlencode, urlsplit

import pytest
from urllib3 import encode_multipart_formdata

from tests.apps.api.bodies import ADDRESS
from tests.live.visitor import Crm, Visitor

pytestmark = pytest.mark.live

JSON = {"Content-Type": "application/json"}
FORM = {"Content-Type": "application/x-www-form-urlencoded"}
CHUNKED = {"Transfer-Encoding": "chunked"}
MEGABYTE = b" " * 1_000_000


@pytest.fixture(scope="module")
def engineer(instance):
    return Visitor(instance, "engineer")


@pytest.fixture(scope="module")
def crm(instance, engineer):
    return Crm(instance.url, engineer.token())


def in_chunks(content, size=7):
    """Given an iterator, `requests` sends no Content-Length."""
    return (content[start : start + size] for start in range(0, len(content), size))


def connect(instance):
    return closing(http.client.HTTPConnection(urlsplit(instance.url).netloc, timeout=60))


def raw(instance, path, headers, content, *, hang_up=False):
    """Sends exactly these bytes as the body, and gives the answer with its content."""
    with connect(instance) as connection:
        connection.putrequest("POST", path)
        for name, value in headers.items():
            connection.putheader(name, value)
        connection.endheaders(content)
        if hang_up:
            connection.sock.shutdown(socket.SHUT_WR)
        response = connection.getresponse()
        return response, response.read()


def test_a_chunked_patch_changes_the_record(crm):
    path = f"customers/{crm('customers/', ADDRESS)['id']}/"
    body = in_chunks(json.dumps({"city": "Demo Chunk"}).encode())
    crm.session.patch(crm.url + path, data=body, headers=JSON | {"If-Match": "*"}).raise_for_status()
    assert crm(path)["city"] == "Demo Chunk"


def test_a_chunked_form_is_read(instance, engineer):
    token = engineer.session.cookies["csrftoken"]
    body = urlencode({"csrfmiddlewaretoken": token, "name": "Demo Chunk", "days": 1, "scopes": "read"})
    engineer.session.post(instance.url + "/tokens/", data=in_chunks(body.encode()), headers=FORM)
    assert "Demo Chunk" in engineer.get("/tokens/").text


@pytest.mark.parametrize("by_page", [False, True])
def test_a_chunked_upload_arrives_byte_for_byte(instance, engineer, crm, by_page):
    number, content = crm.apply(), b"%PDF-" + os.urandom(3_000_000)
    fields = {"file": ("plan.pdf", content)}
    session, url = crm.session, f"{crm.url}applications/{number}/attachments/"
    if by_page:
        session, url = engineer.session, f"{instance.url}/applications/{number}/attach/"
        fields["csrfmiddlewaretoken"] = session.cookies["csrftoken"]
    body, media_type = encode_multipart_formdata(fields)
    session.post(url, data=in_chunks(body, 50_001), headers={"Content-Type": media_type}).raise_for_status()
    stored = instance.query(f"SELECT content FROM applications_attachment WHERE application_id = {number}")
    assert [bytes(each) for (each,) in stored] == [content]


@pytest.mark.parametrize("chunked", [False, True])
def test_a_body_at_the_limit_is_read(crm, chunked):
    body = json.dumps(ADDRESS).encode().ljust(25_000_000)
    data = in_chunks(body, 100_000) if chunked else body
    assert crm.session.post(crm.url + "customers/", data=data, headers=JSON).status_code == 201


@pytest.mark.parametrize(
    ("framing", "megabytes_sent"),
    [({"Content-Length": "25000001"}, 0), (CHUNKED, 26)],
    ids=["announced", "chunked"],
)
def test_a_body_over_the_limit_is_refused_before_it_ends(instance, framing, megabytes_sent):
    sent = (b"%x\r\n%b\r\n" % (len(MEGABYTE), MEGABYTE)) * megabytes_sent
    response, content = raw(instance, "/api/v1/customers/", JSON | framing, sent)
    assert response.status == 413
    assert response.headers["Content-Type"] == "application/problem+json"
    assert json.loads(content)["code"] == "too_large"


@pytest.mark.parametrize("framing", [{"Content-Length": "90000000"}, {}], ids=["announced", "chunked"])
def test_a_client_that_sends_all_before_it_reads_still_gets_the_page_of_refusal(instance, framing):
    with connect(instance) as connection:
        headers = {"Content-Type": "multipart/form-data; boundary=x"} | framing
        connection.request("POST", "/sign-in/", [MEGABYTE] * 90, headers)
        response = connection.getresponse()
        assert response.status == 413
        assert b"Too large to send" in response.read()


# What has arrived is valid JSON, so only the framing shows that something is missing.
WHOLE = json.dumps(ADDRESS).encode()
CHUNK = b"%x\r\n%b\r\n" % (len(WHOLE), WHOLE)


@pytest.mark.parametrize(
    ("framing", "sent"),
    [
        pytest.param({"Content-Length": str(len(WHOLE) + 1)}, WHOLE, id="short"),
        pytest.param(CHUNKED, CHUNK, id="no last chunk"),
        pytest.param(CHUNKED, CHUNK + b"5\r\n  ", id="within a chunk"),
        pytest.param(CHUNKED, CHUNK + b"xyz\r\n", id="bad size"),
    ],
)
def test_a_body_that_breaks_off_changes_nothing(instance, crm, framing, sent):
    before = instance.query("SELECT count(*) FROM customers_customer")
    headers = JSON | framing | {"Authorization": crm.session.headers["Authorization"]}
    response, content = raw(instance, "/api/v1/customers/", headers, sent, hang_up=True)
    assert response.status == 400
    assert json.loads(content)["code"] == "parse_error"
    assert instance.query("SELECT count(*) FROM customers_customer") == before


def test_a_form_that_breaks_off_changes_nothing(instance, engineer):
    cookies = engineer.session.cookies
    body = f"csrfmiddlewaretoken={cookies['csrftoken']}&days=1&scopes=read&name=Demo+Half".encode()
    headers = {"Cookie": "; ".join(map("=".join, cookies.items())), "Content-Length": str(len(body) + 5)}
    response, _content = raw(instance, "/tokens/", FORM | headers, body, hang_up=True)
    assert response.status == 400
    assert "Demo Half" not in engineer.get("/tokens/").text
