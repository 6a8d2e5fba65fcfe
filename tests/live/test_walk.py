"""From registration to commissioning, in German. `look` runs axe on each page."""

import email
import email.policy
import re

import pytest
from playwright.sync_api import expect

from tests.live.instance import wait_for
from tests.live.people import choose, fill

pytestmark = pytest.mark.live

GERMAN = {"locale": "de-AT", "audit": True}
LOGIN = ("chefin@elektro.demo.example", "lang genug 2026")
PLAN = {"name": "Übersichtsplan.pdf", "mimeType": "application/pdf", "buffer": b"%PDF-1.7"}


def link_in(instance, subject):
    def find():
        mails = (
            email.message_from_bytes(each.read_bytes(), policy=email.policy.default)
            for each in instance.mails()
        )
        return next((each for each in mails if subject in each["Subject"]), None)

    return re.search(r"http\S+", wait_for(find).get_body().get_content())[0]


def take_step(person, title, values, button):
    step = person.page.locator("details.step", has=person.page.locator("summary", has_text=title))
    if step.get_attribute("open") is None:
        step.locator("summary").click()
    fill(step, values)
    with person.page.expect_navigation():
        step.get_by_role("button", name=button).click()


def register(installer, instance):
    installer.look("de-sign-in")
    installer.follow("Firma registrieren")
    names = {"Firma": "Demo Elektro GmbH", "Ihr Name": "Demo Chefin"}
    fill(installer.page, names | {"E-Mail-Adresse": LOGIN[0], "Passwort": LOGIN[1]})
    installer.look("de-register")
    installer.press("Registrieren")
    installer.look("de-mail-sent")
    installer.page.goto(link_in(instance, "Bestätigen"))
    installer.look("de-confirm")
    installer.press("Ja, bestätigen")
    expect(installer.page.locator("#not-admitted")).to_be_visible()


def write_a_draft_while_the_session_ends(installer, instance):
    page = installer.page
    installer.press("Neuer Antrag")
    fill(
        page.locator("#customer"),
        {"Name": "Demo Holz KG", "Straße": "Sägewerkstraße 12", "PLZ": "3100", "Ort": "Demo-Stadt"},
    )
    installer.press("Zum ausführlichen Formular")
    expect(page.locator("#id_site-street")).to_have_value("Sägewerkstraße 12")
    page.locator("#id_site-city").fill("")
    installer.press("Kundenadresse übernehmen")
    installer.press("Werkstatt mit Kompensation")
    expect(page.locator("#diagram")).to_contain_text("4 × 40 kvar")
    expect(page.get_by_role("button", name="Antrag einreichen")).to_be_disabled()

    instance.query("DELETE FROM django_session")
    choose(page, "Verknüpfungspunkt", "Industrial estate")
    fill(page.locator("#site"), {"Name": "Sägewerk, Halle 2"})
    page.locator("#id_installation-contracted_kva").fill("1.000")
    expect(page.locator("#draft-status")).to_contain_text("gespeichert")
    expect(page.locator("#signed-out")).to_be_visible()
    page.reload()
    installer.sign_in(*LOGIN)
    expect(page.locator("#id_site-name")).to_have_value("Sägewerk, Halle 2")
    expect(page.locator("#connection .errorlist")).to_contain_text("1000")
    installer.complaints[:] = [each for each in installer.complaints if "401" not in each]
    installer.follow("Anträge")
    installer.look("de-drafts")


def test_from_registration_to_commissioning(person, instance):
    installer = person(None, **GERMAN)
    page = installer.page
    register(installer, instance)
    write_a_draft_while_the_session_ends(installer, instance)
    administrator, engineer = person("administrator", **GERMAN), person("engineer", **GERMAN)
    administrator.page.goto("/users/")
    administrator.look("de-admit")
    administrator.press("Zulassen")

    installer.follow("Sägewerk, Halle 2")
    page.locator("#id_installation-contracted_kva").fill("400")
    page.locator("#files [type=file]").set_input_files(PLAN)
    expect(page.locator("#files li")).to_contain_text("Übersichtsplan.pdf")
    installer.press("Vor dem Einreichen prüfen")
    expect(page.locator("#precheck .verdict")).to_contain_text("Nicht erfüllt")
    expect(page.locator("#precheck")).to_contain_text("Unverbindlich")
    expect(page.locator("#precheck [data-remedy]:visible")).to_have_count(1)
    installer.look("de-precheck")
    page.locator("[name$=min_power_kw]").fill("100")
    expect(page.locator("#precheck .verdict")).to_be_hidden()
    installer.submit("Antrag einreichen")
    expect(page.locator("#verdict")).to_contain_text("183,33 Hz")

    engineer.page.reload()
    engineer.follow("GR-")
    expect(engineer.page.locator("#attachments")).to_contain_text("Übersichtsplan.pdf")
    take_step(
        engineer, "Rückfrage stellen", {"fehlt": "Ist eine andere Verdrosselung möglich?"}, "Rückfrage senden"
    )
    engineer.look("de-asked")

    page.goto(link_in(instance, "Rückfrage"))
    installer.look("de-question")
    installer.press("Mit neuer Fassung antworten")
    page.locator("[name$=-detuning_pct]").fill("14")
    page.locator("#id_text").fill("Ja, jetzt 14 %.")
    installer.press("Fassung einreichen")
    expect(page.locator("#verdict strong")).to_have_text("Erfüllt")

    engineer.page.reload()
    expect(engineer.page.locator("[data-kind=revised] tr")).to_have_text(re.compile(r"C1.*7\s%.*→ 14\s%"))
    engineer.page.get_by_label("Mit Auflagen genehmigen").check()
    engineer.press("Inbetriebnahme melden")
    engineer.look("de-deciding")
    assert "/verify/" not in engineer.letter_text("de-preview", "Vorschau")
    engineer.press("Entscheiden und Schreiben senden")
    # What is typed while the page renews itself for the letter stays.
    engineer.page.locator("#step-note summary").click()
    engineer.page.locator("#note_text").fill("Messung einplanen")
    expect(engineer.page.locator("#decision")).to_contain_text(LOGIN[0])
    expect(engineer.page.locator("#note_text")).to_have_value("Messung einplanen")
    expect(engineer.page.locator("#note_text")).to_be_visible()

    page.reload()
    letter = installer.letter_text("de-letter", "Schreiben herunterladen")
    for text in (
        "Sehr geehrte Damen und Herren",
        "400 Ω",
        "183,33 Hz",
        "zwei Wochen vorher",
        "Sägewerkstraße 12",
    ):
        assert text in letter
    installer.look("de-approved")

    take_step(engineer, "Messung erfassen", {"Messwert": "612,5"}, "Erfassen")
    expect(engineer.page.locator("#commissioning")).to_contain_text("Eingehalten")
    engineer.look("de-measured")
    take_step(engineer, "Fall abschließen", {}, "Abschließen")
    expect(engineer.page.locator("#status")).to_have_text("In Betrieb und abgeschlossen")

    stranger = person(None, **GERMAN)
    stranger.page.goto(re.search(r"http\S+/verify/[\w-]+/", letter.replace(" ", ""))[0])
    expect(stranger.page.locator("#standing strong")).to_have_text("Gültig")
    stranger.look("de-check")


def test_the_other_pages_in_czech(person, instance):
    engineer = person("engineer", locale="cs", audit=True)
    page = engineer.page
    for path in ("/", "/dashboard/", "/conditions/", "/account/", "/two-factor/on/"):
        page.goto(path)
        engineer.look("cs-" + (path.strip("/").split("/")[0] or "queue"))
    page.locator("[name=password]").fill(instance.logins["engineer"][1])
    page.locator("[name=password]").press("Enter")
    expect(page.locator(".entry img")).to_be_visible()
    engineer.look("cs-second-factor")
    page.goto("/customers/import/")
    rows = "Zákazník;Ulice;PSČ;Obec;Odběrné místo;kVA\nDemo Řezník;Demo 1;110 00;Demo;Dílna;12,5"
    page.locator("[type=file]").set_input_files(
        {"name": "a.csv", "mimeType": "text/csv", "buffer": rows.encode()}
    )
    engineer.look("cs-import")
    page.locator("main form button").click()
    expect(page.locator("#counts")).to_be_visible()
    engineer.look("cs-preview")
    page.locator("[form=confirm]").click()
    expect(page.locator("main")).to_contain_text("Soubor byl importován")
    engineer.look("cs-imported")
    page.locator("main [role=button]").click()
    engineer.look("cs-customers")
    engineer.follow("Demo Řezník")
    expect(page.locator("main")).to_contain_text("12,5 kVA")
    engineer.look("cs-customer")
    engineer.press("English")
    expect(page.locator("main")).to_contain_text("12.5 kVA")
