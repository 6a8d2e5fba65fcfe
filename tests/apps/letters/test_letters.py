import io
import socket
from datetime import timedelta

import pytest
from aiosmtpd.controller import Controller
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone
from PIL import Image
from pypdf import PdfReader

from apps.jobs.services import sweep
from apps.letters.models import Letter, Letterhead, Mailing
from apps.letters.pdf import render_pdf
from tests.apps.support import pdf_text
from tests.support import cases

HEAD = {"name": "Demo Operator", "street": "1 Demo Street", "postcode": "1000", "city": "Demo Town"}


def written(world, application=None, outcome="approved", **wording):
    world.decide(application or world.assessed(), outcome, **wording)
    world.work()
    return Letter.objects.get()


def picture(kind, size=(300, 100)):
    file = io.BytesIO()
    Image.new("RGB", size, "teal").save(file, kind)
    return file.getvalue()


def test_the_letter_and_its_mail(world, mailoutbox):
    application = world.assessed(customer="Demo Pekařství <b>&</b>")
    letter = written(
        world, application, "approved_with_conditions", conditions="Seal <i>it</i>.\r\n\r\nLabel it."
    )
    text = pdf_text(letter.pdf)
    for part in (
        "Demo Operator",
        "Demo Pekařství <b>&</b> 1 Demo Street 1000 Demo Town",
        application.reference,
        "Decision: Approved with conditions",
        "at least 400 Ω per phase",
        "Seal <i>it</i>.",
        "Label it.",
        "4 × 40 kvar",
        "0.653",
        "Frequency in Hz",
    ):
        assert part in text
    (mail,) = [each for each in mailoutbox if each.attachments]
    assert mail.to == ["installer@demo.example"]
    assert "Demo Pekařství <b>&</b>" in mail.body
    assert mail.attachments == [(f"{application.reference}.pdf", bytes(letter.pdf), "application/pdf")]


def test_an_approval_against_the_verdict_shows_both(world):
    text = pdf_text(
        written(world, world.assessed(cases.figure_4_1(7)), reason="The level has a reserve.").pdf
    )
    assert "falls to 0.103" in text
    assert "The level has a reserve." in text
    assert "no limit broken" not in text


def test_a_long_diagram_keeps_every_element(world):
    plant = cases.case(*(cases.load(1, name=f"Demo{number}x") for number in range(60)))
    text = pdf_text(written(world, world.assessed(plant)).pdf)
    assert [text.count(f"Demo{number}x") for number in range(60)] == [1] * 60


def test_a_letter_does_not_follow_the_letterhead(world):
    letter = written(world)
    Letterhead.objects.update(name="Demo Successor")
    response = world.client(world.installer).get(f"/letters/{letter.pk}/")
    assert response["Content-Type"] == "application/pdf"
    assert response.getvalue() == bytes(letter.pdf)


def test_a_letter_has_the_logo(world):
    logo = SimpleUploadedFile("logo.jpg", picture("JPEG"))
    world.client(world.administrator).post("/letterhead/", HEAD | {"logo": logo})
    assert PdfReader(io.BytesIO(written(world).pdf)).pages[0].images[0].image.size == (300, 100)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"<svg/>", "not a PNG"),
        (picture("PNG")[:90], "not a PNG"),
        (b"x" * 2_000_001, "2 MB"),
        (picture("PNG", (6000, 5000)), "megapixels"),
    ],
    ids=["svg", "cut off", "large file", "large picture"],
)
def test_a_logo_that_cannot_be_used_is_refused(world, content, message):
    logo = SimpleUploadedFile("logo.png", content)
    response = world.client(world.administrator).post("/letterhead/", HEAD | {"logo": logo})
    assert message in response.context["form"].errors["logo"][0]


def test_a_letter_reads_no_file(tmp_path):
    (tmp_path / "private.png").write_bytes(picture("PNG"))
    pdf = render_pdf(f'<img src="{(tmp_path / "private.png").as_uri()}">', {})
    assert len(PdfReader(io.BytesIO(pdf)).pages[0].images) == 0


def test_the_mail_goes_out_once_the_smtp_server_is_back(world, settings):
    received = []

    class Inbox:
        async def handle_DATA(self, server, session, envelope):  # noqa: N802
            if b"application/pdf" in envelope.content:
                received.append(envelope.rcpt_tos)
            return "250 OK"

    settings.EMAIL_BACKEND, settings.EMAIL_HOST = "django.core.mail.backends.smtp.EmailBackend", "127.0.0.1"
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        settings.EMAIL_PORT = reserved.getsockname()[1]
        assert written(world).state == "done"
    assert "could not be handed over" in Mailing.objects.get(state="queued").error
    server = Controller(Inbox(), hostname="127.0.0.1", port=settings.EMAIL_PORT)
    server.start()
    try:
        sweep(now=timezone.now() + timedelta(minutes=1))
        world.work()
    finally:
        server.stop()
    assert received == [["installer@demo.example"]]
