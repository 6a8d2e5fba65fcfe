"""The letter as a file: archive format, attachments, check page, signature, language and layout."""

import hashlib
import io
import json
import subprocess
from dataclasses import replace
from datetime import timedelta

import pytest
from django.utils import timezone
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import validate_pdf_signature
from pyhanko_certvalidator import ValidationContext
from pypdf import PdfReader

from apps.jobs.services import sweep
from apps.letters.models import Letter
from apps.letters.signing import load_signer
from apps.reviews import services
from tests.apps.support import pdf_text
from tests.support import cases, needs
from tests.support.certificates import pkcs12_file


def issued(world, *arguments, **options):
    world.approved(*arguments, **options)
    return Letter.objects.get()


def test_it_is_pdf_a_3_with_the_applicants_data_and_none_of_the_grid(world):
    neighbour = cases.load(77_777, name="Demo Neighbour")
    world.change(world.point, short_circuit_mva=123.456, feed=[cases.line(neighbour, km=4.321)])
    reader = PdfReader(io.BytesIO(issued(world).pdf))
    root = reader.trailer["/Root"]
    assert b'pdfaid:part="3"' in root["/Metadata"].get_data()
    assert root["/OutputIntents"][0]["/S"] == "/GTS_PDFA1"
    assert [each["/AFRelationship"] for each in root["/AF"]] == ["/Data"] * 2
    assert {each["/EF"]["/F"]["/Subtype"] for each in root["/AF"]} == {"/application/json"}
    files = {name: content.decode() for name, (content,) in reader.attachments.items()}
    assert (
        json.loads(files["installation.json"])["cases"][0]["installation"]
        == cases.figure_4_1(14)["installation"]
    )
    findings = {each["id"]: each for each in json.loads(files["findings.json"])["reports"][0]["findings"]}
    assert findings["required_impedance"]["value"] == pytest.approx(400)
    everything = "".join(files.values()) + pdf_text(Letter.objects.get().pdf)
    assert [secret for secret in ("Neighbour", "77777", "123.456", "4.321") if secret in everything] == []


def test_its_qr_code_leads_to_a_page_without_personal_data(world, tmp_path):
    letter = issued(world, customer="Demo Private", site="Demo Home")
    subprocess.run(
        [needs.program("pdftoppm"), "-r", "150", "-png", "-l", "1", "-singlefile", "-", tmp_path / "p"],
        input=bytes(letter.pdf),
        check=True,
    )
    url = subprocess.check_output(
        [needs.program("zbarimg"), "-q", "--raw", "--nodbus", tmp_path / "p.png"], text=True
    ).strip()
    assert url == f"http://127.0.0.1:8000/verify/{letter.code}/"
    page = world.client(None).get(url).text
    for text in (
        "The approval is valid.",
        letter.decision.application.reference,
        hashlib.sha256(letter.pdf).hexdigest(),
    ):
        assert text in page
    assert [
        text for text in ("Private", "Demo Home", "Demo Street", "Demo engineer", "Ours") if text in page
    ] == []
    assert world.client(None).get(url.replace("/verify/", "/verify/a")).status_code == 404


def test_with_a_certificate_it_is_signed_and_never_goes_out_unsigned(world, settings, tmp_path):
    settings.SIGNING_CERTIFICATE, settings.SIGNING_PASSPHRASE = pkcs12_file(tmp_path, b"right"), "wrong"
    letter = issued(world)
    assert letter.state == "queued"
    assert bytes(letter.pdf) == b""
    assert "Check its file and passphrase" in letter.error
    settings.SIGNING_PASSPHRASE = "right"
    sweep(now=timezone.now() + timedelta(minutes=1))
    world.work()
    pdf = bytes(Letter.objects.get().pdf)
    trust = ValidationContext(trust_roots=[load_signer().signing_cert])
    status = validate_pdf_signature(PdfFileReader(io.BytesIO(pdf)).embedded_signatures[0], trust)
    assert status.bottom_line is True
    assert status.coverage.name == "ENTIRE_FILE"
    assert len(PdfReader(io.BytesIO(pdf)).attachments) == 2


def test_an_expired_certificate_signs_nothing(world, settings, tmp_path):
    settings.SIGNING_CERTIFICATE, settings.SIGNING_PASSPHRASE = (
        pkcs12_file(tmp_path, b"right", days=-1),
        "right",
    )
    assert "has expired" in issued(world).error


@pytest.mark.parametrize(("language", "words"), [("de", "Sehr geehrte"), ("cs", "Vážen")])
def test_it_is_in_the_applicants_language_whoever_decides(world, mailoutbox, language, words):
    submission = replace(world.submission(), language=language)
    application = services.submit(submission, user=world.installer, now=timezone.now())
    world.work()
    world.decide(application)
    world.work()
    text = pdf_text(Letter.objects.get().pdf)
    assert words in text
    assert words in mailoutbox[-1].body
    assert "0,653" in text
    assert f"{timezone.localdate().day}." in text
    assert " the " not in text


def test_long_names_and_fifty_findings_stay_on_the_page(world, tmp_path):
    world.change(world.area, ripple_hz=[110 + 37 * n for n in range(12)])
    letter = issued(world, customer="Demo " + "Genossenschaft " * 13, site="W" * 200)
    findings = letter.decision.assessment.report_of("ripple").findings
    assert len(findings) >= 50
    assert pdf_text(letter.pdf).count(" TOR D3 V2.1 (2006),") >= len(findings)
    boxes = subprocess.check_output(
        [needs.program("pdftotext"), "-bbox", "-", "-"], input=bytes(letter.pdf)
    ).decode()
    edges = [float(part.split('"')[0]) for part in boxes.split('xMax="')[1:]]
    assert max(edges) <= (210 - 20) / 25.4 * 72 + 1
