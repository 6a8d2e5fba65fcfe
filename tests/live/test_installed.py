"""What a package must carry. CI runs this against the installed wheel too, and at the lowest versions."""

import re
from io import BytesIO

import pytest
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import validate_pdf_signature
from pyhanko_certvalidator import ValidationContext

from tests.apps.support import pdf_text
from tests.live.instance import running
from tests.live.visitor import Crm, Visitor, session
from tests.support.certificates import pkcs12_file

pytestmark = pytest.mark.live


@pytest.fixture(scope="module")
def _quick_start():
    """Replaces the fixture of conftest.py, so that here the product runs exactly as it is shipped."""


@pytest.fixture(scope="module")
def instance(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    with running(
        folder,
        GRIDREVIEW_SIGNING_CERTIFICATE=pkcs12_file(folder, b"$demo"),
        GRIDREVIEW_SIGNING_PASSPHRASE="$demo",
        GRIDREVIEW_METRICS_TOKEN="$demo",
    ) as started:
        yield started


def test_an_assessment_leads_to_a_signed_letter(instance):
    crm = Crm(instance.url, Visitor(instance, "engineer").token())
    crm.decide(number := crm.apply())
    assert crm(f"applications/{number}/")["verdict"] == "pass"
    (signature,) = PdfFileReader(BytesIO(crm.letter(number))).embedded_signatures
    trust = ValidationContext(trust_roots=[signature.signer_cert])
    assert validate_pdf_signature(signature, trust).intact


def test_the_metrics_are_served(instance):
    response = session().get(instance.url + "/metrics", headers={"Authorization": "Bearer $demo"})
    assert "gridreview_queue_depth" in response.text


def test_templates_static_files_catalogues_and_the_worker_are_all_there(instance):
    engineer = Visitor(instance, "engineer")
    crm = Crm(instance.url, engineer.token(), **{"Accept-Language": "de"})
    crm.decide(number := crm.apply())
    assert "Sehr geehrte Damen und Herren" in pdf_text(crm.letter(number))
    engineer.session.headers["Accept-Language"] = "cs"
    pages = engineer.get(f"/applications/{number}/").text + engineer.get("/api/v1/docs/").text
    assert "Vyhovuje" in pages
    assert "Odhlásit se" in pages
    files = set(re.findall(r'"(/static/[^"]+)"', pages))
    assert len(files) >= 10
    answers = [engineer.get(each) for each in files]
    assert all(each.content for each in answers)
    assert all("immutable" in each.headers["Cache-Control"] for each in answers)
    assert [each.headers["Content-Encoding"] for each in answers if "plotly" in each.url] == ["gzip"] * 2
