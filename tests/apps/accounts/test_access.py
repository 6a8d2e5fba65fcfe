"""Every URL against every role."""

import copy
import gettext
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.http import HttpResponse
from django.test import override_settings
from django.urls import get_resolver, path, reverse
from django.utils import timezone
from django.utils.translation import trans_real

from apps.accounts.models import Invitation
from apps.api.models import LoneCalculation
from apps.applications.models import Batch
from apps.assessments.models import ConditionText
from apps.assessments.services import assess_again, queue_trial
from apps.core.keys import hashed
from apps.customer_records.models import Upload
from apps.devices.export_views import DeviceTypeList
from apps.devices.models import DeviceType, TypeUpload
from apps.downloads.services import ask_for
from apps.grid.services import queue_recording
from apps.studies.capacity.services import turn_on
from apps.webhooks.models import Target
from tests.apps.support import posted
from tests.support.cases import figure_4_1
from tests.support.recordings import as_csv
from tests.support.studies import table_3_1

OK, MOVED, LOGIN, UNKNOWN, NO, HIDDEN = 200, 302, "sign in", 401, 403, 404
ROLES = ("anonymous", "installer", "colleague", "rival", "engineer", "administrator")
ADMINISTRATORS = (LOGIN, NO, NO, NO, NO, OK)
STAFF = (LOGIN, NO, NO, NO, OK, OK)
ENGINEERS = (LOGIN, NO, NO, NO, OK, NO)
INSTALLERS = (LOGIN, OK, OK, OK, NO, NO)
ENTITLED = (LOGIN, OK, OK, HIDDEN, OK, NO)
ENGINEERS_ACT, ADMINISTRATORS_ACT = (LOGIN, NO, NO, NO, MOVED, NO), (LOGIN, NO, NO, NO, NO, MOVED)
STAFF_ACT = (LOGIN, NO, NO, NO, MOVED, MOVED)
ANYONE, GUESTS = (OK,) * 6, (OK, *(MOVED,) * 5)
SIGNED_IN, SENT_ON = (LOGIN, *(OK,) * 5), (LOGIN, *(MOVED,) * 5)
ANY_TOKEN, OWNERS_TOKEN = (UNKNOWN, OK, OK, OK, OK, UNKNOWN), (UNKNOWN, OK, OK, HIDDEN, OK, UNKNOWN)
OPERATORS_TOKEN = (UNKNOWN, NO, NO, NO, OK, UNKNOWN)

# name: method, what its arguments are, the answer for each role
TABLE = {
    "account_login": ("get", None, GUESTS),
    "account_logout": ("post", None, (MOVED,) * 6),
    "account_signup": ("get", None, GUESTS),
    "account_inactive": ("get", None, ANYONE),
    "account_email_verification_sent": ("get", None, ANYONE),
    "account_confirm_email": ("get", "key", ANYONE),
    "account_change_password": ("get", None, SIGNED_IN),
    "account_set_password": ("get", None, SENT_ON),
    "account_reset_password": ("get", None, ANYONE),
    "account_reset_password_done": ("get", None, ANYONE),
    "account_reset_password_from_key": ("get", "user and key", ANYONE),
    "account_reset_password_from_key_done": ("get", None, ANYONE),
    "account_reauthenticate": ("get", None, SIGNED_IN),
    "account_request_reauthentication_code": ("get", None, SIGNED_IN),
    "account_confirm_reauthentication_code": ("get", None, SENT_ON),
    "mfa_authenticate": ("get", None, (MOVED,) * 6),
    "mfa_reauthenticate": ("get", None, SENT_ON),
    "mfa_index": ("get", None, SIGNED_IN),
    "mfa_activate_totp": ("get", None, SENT_ON),
    "mfa_deactivate_totp": ("get", None, (LOGIN, *(HIDDEN,) * 5)),
    "mfa_view_recovery_codes": ("get", None, (LOGIN, *(HIDDEN,) * 5)),
    "mfa_generate_recovery_codes": ("get", None, SENT_ON),
    "mfa_download_recovery_codes": ("get", None, (LOGIN, *(HIDDEN,) * 5)),
    "openid_connect_login": ("get", "key", (HIDDEN,) * 6),
    "openid_connect_callback": ("get", "key", (HIDDEN,) * 6),
    "account": ("get", None, SIGNED_IN),
    "set-language": ("post", None, (MOVED,) * 6),
    "team": ("get", None, INSTALLERS),
    "cancel-invitation": ("post", "invitation", (LOGIN, MOVED, MOVED, HIDDEN, NO, NO)),
    "accept-invitation": ("get", "key", ANYONE),
    "admit-company": ("post", "company", ADMINISTRATORS_ACT),
    "policy": ("get", None, ADMINISTRATORS),
    "setup": ("get", None, ADMINISTRATORS),
    "setup-points": ("get", None, ADMINISTRATORS),
    "send-test-mail": ("post", None, ADMINISTRATORS_ACT),
    "invite-staff": ("get", None, ADMINISTRATORS),
    "cancel-staff-invitation": ("post", "staff invitation", ADMINISTRATORS_ACT),
    "demo-sign-in": ("post", None, (HIDDEN,) * 6),
    "users": ("get", None, ADMINISTRATORS),
    "new-user": ("get", None, ADMINISTRATORS),
    "edit-user": ("get", "user", ADMINISTRATORS),
    "new-company": ("get", None, ADMINISTRATORS),
    "edit-company": ("get", "company", ADMINISTRATORS),
    "areas": ("get", None, STAFF),
    "new-area": ("get", None, ADMINISTRATORS),
    "edit-area": ("get", "area", ADMINISTRATORS),
    "new-point": ("get", None, STAFF),
    "edit-point": ("get", "point", STAFF),
    "new-element": ("get", "element", (LOGIN, *(OK,) * 5)),
    **dict.fromkeys(
        (
            "device-types",
            "new-device-type",
            "device-types-template",
            "import-device-types",
        ),
        ("get", None, STAFF),
    ),
    "export-device-types": ("get", None, STAFF_ACT),
    "edit-device-type": ("get", "device", STAFF),
    "delete-device-type": ("post", "device", STAFF_ACT),
    "accept-device-types": ("post", None, ENGINEERS_ACT),
    "withdraw-device-types": ("post", None, STAFF_ACT),
    "preview-device-types": ("get", "type upload", (LOGIN, NO, NO, NO, OK, HIDDEN)),
    "diagram": ("post", None, (LOGIN, OK, OK, OK, OK, NO)),
    "upload-recording": ("get", "point", STAFF),
    "recording": ("get", "recording", STAFF),
    "adopt-recording": ("post", "recording", STAFF_ACT),
    "apply-remedy": ("post", "remedy", (LOGIN, MOVED, MOVED, HIDDEN, MOVED, NO)),
    "make-condition": ("post", "remedy", ENGINEERS_ACT),
    "drop-condition": ("post", "application", ENGINEERS_ACT),
    "what-if": ("get", "assessment", ENGINEERS),
    "what-if-further": ("get", "assessment and trial", ENGINEERS),
    "trial": ("get", "trial", ENGINEERS),
    "letterhead": ("get", None, ADMINISTRATORS),
    "letter": ("get", "letter", ENTITLED),
    "home": ("get", None, (LOGIN, OK, OK, OK, OK, MOVED)),
    "apply": ("get", None, INSTALLERS),
    "apply-house": ("get", None, INSTALLERS),
    "copy-house": ("get", "application", (LOGIN, MOVED, MOVED, HIDDEN, NO, NO)),
    "revise-house": ("get", "application", (LOGIN, MOVED, MOVED, HIDDEN, NO, NO)),
    "receipt": ("get", "application", (LOGIN, OK, OK, HIDDEN, NO, NO)),
    "stale-marks": ("get", None, (LOGIN, OK, OK, OK, OK, NO)),
    "confirm-batch": ("get", None, ENGINEERS_ACT),
    "assess-for-batch": ("post", None, ENGINEERS_ACT),
    "start-batch": ("post", None, ENGINEERS_ACT),
    "batch": ("get", "batch", ENGINEERS),
    "application": ("get", "application", ENTITLED),
    "copy-application": ("get", "application", (LOGIN, OK, OK, HIDDEN, NO, NO)),
    "progress": ("get", "application", ENTITLED),
    **dict.fromkeys(
        (
            "decide",
            "countersign",
            "send_back",
            "request_information",
            "measure",
            "close",
            "reopen",
            "revoke",
            "note",
            "preview",
            "set_point",
        ),
        ("post", "application", ENGINEERS),
    ),
    **dict.fromkeys(("answer", "message", "attach"), ("post", "application", ENTITLED)),
    "assign": ("post", "application", ENGINEERS_ACT),
    "withdraw": ("post", "application", (LOGIN, MOVED, MOVED, HIDDEN, MOVED, NO)),
    "preview-proposal": ("get", "proposing", ENGINEERS_ACT),
    "previewed": ("get", "application and key", ENGINEERS_ACT),
    "attachment": ("get", "attachment", ENTITLED),
    "verify": ("get", "code", ANYONE),
    "revise": ("get", "application", (LOGIN, OK, OK, HIDDEN, NO, NO)),
    "save-draft": ("post", None, (NO,) * 6),
    "draft-files": ("post", None, (LOGIN, *(NO,) * 5)),
    "delete-draft": ("post", "draft", (LOGIN, MOVED, HIDDEN, HIDDEN, NO, NO)),
    "precheck": ("get", "precheck", (LOGIN, OK, HIDDEN, HIDDEN, NO, NO)),
    **dict.fromkeys(
        (
            "dashboard",
            "condition-texts",
            "new-condition-text",
            "customers",
            "import-customers",
            "import-template",
        ),
        ("get", None, ENGINEERS),
    ),
    "edit-condition-text": ("get", "condition", ENGINEERS),
    "delete-condition-text": ("post", "condition", ENGINEERS_ACT),
    "customer": ("get", "customer", ENGINEERS),
    "export-customer": ("get", "customer", ENGINEERS_ACT),
    "export-xlsx": ("get", None, ENGINEERS_ACT),
    "export-csv": ("get", None, ENGINEERS_ACT),
    "download": ("get", "download", (LOGIN, HIDDEN, HIDDEN, HIDDEN, OK, HIDDEN)),
    "download-file": ("get", "download", (LOGIN, HIDDEN, HIDDEN, HIDDEN, OK, HIDDEN)),
    "download-state": ("get", "download", SIGNED_IN),  # which tells the others only that there is none
    "erase-customer": ("post", "customer", ENGINEERS_ACT),
    "import-preview": ("get", "upload", ENGINEERS),
    "webhooks": ("get", None, ADMINISTRATORS),
    "new-webhook": ("get", None, ADMINISTRATORS),
    "edit-webhook": ("get", "target", ADMINISTRATORS),
    "send-webhook-again": ("post", "delivery", ADMINISTRATORS_ACT),
    "tokens": ("get", None, SIGNED_IN),
    "revoke-token": ("post", "token", (LOGIN, MOVED, MOVED, HIDDEN, HIDDEN, MOVED)),
    "api-docs": ("get", None, ANYONE),
    "api-schema": ("head", None, ANYONE),
    "api-unknown": ("get", None, (HIDDEN,) * 6),
    "healthz": ("get", None, ANYONE),
    "readyz": ("get", None, (503,) * 6),
    "metrics": ("get", None, (UNKNOWN,) * 6),
    # With each role's token. An administrator has none, and brings a session instead.
    **{
        f"api-{name}-list": ("get", None, ANY_TOKEN)
        for name in (
            "application",
            "assessment",
            "company",
            "point",
            "customer",
            "event",
            "installation",
            "letter",
            "area",
            "device-type",
        )
    },
    **{
        f"api-{name}-detail": ("get", name, OWNERS_TOKEN)
        for name in (
            "application",
            "assessment",
            "attachment",
            "company",
            "customer",
            "installation",
            "letter",
        )
    },
    **{
        f"api-{name}-external": ("get", "key", (UNKNOWN, OK, OK, HIDDEN, HIDDEN, UNKNOWN))
        for name in ("application", "customer", "installation")
    },
    **{
        f"api-application-{name}": ("get", "application", OWNERS_TOKEN)
        for name in ("revisions", "timeline", "attachments", "requirements", "measurements")
    },
    **{
        f"api-application-{name}": ("post", "application", (UNKNOWN, answer, answer, HIDDEN, answer, UNKNOWN))
        for name, answer in (("submit", 409), ("answer", 422), ("message", 422), ("withdraw", OK))
    },
    **{
        f"api-application-{name}": ("post", "application", (UNKNOWN, NO, NO, NO, answer, UNKNOWN))
        for answer, names in (
            (409, "assess countersign drop-condition"),
            (422, "decide request-information send-back revoke reopen note close make-condition"),
        )
        for name in names.split()
    },
    "api-application-assign": ("post", "application", OPERATORS_TOKEN),
    "api-changed-plant-detail": ("get", "changed plant", (UNKNOWN, HIDDEN, HIDDEN, HIDDEN, OK, UNKNOWN)),
    "api-engineer-list": ("get", None, OPERATORS_TOKEN),
    "api-engineer-detail": ("get", "engineer", OPERATORS_TOKEN),
    "api-network-list": ("get", None, OPERATORS_TOKEN),
    "api-network-detail": ("get", "version", OPERATORS_TOKEN),
    "api-network-use": ("post", "version", OPERATORS_TOKEN),
    "api-point-detail": ("get", "point", ANY_TOKEN),
    "api-device-type-detail": ("get", "device", ANY_TOKEN),
    "api-area-detail": ("get", "area", ANY_TOKEN),
    "api-attachment-content": ("get", "attachment", OWNERS_TOKEN),
    "api-letter-pdf": ("get", "letter", OWNERS_TOKEN),
    "api-calculation-list": ("post", None, (UNKNOWN, *(422,) * 4, UNKNOWN)),
    "api-calculation-detail": ("get", "calculation", (UNKNOWN, OK, HIDDEN, HIDDEN, HIDDEN, UNKNOWN)),
    "assess-again": ("post", "application", (LOGIN, NO, NO, NO, MOVED, NO)),
    "retry": ("post", "application", (LOGIN, MOVED, MOVED, HIDDEN, MOVED, NO)),
    "case": ("get", "application", ENGINEERS),
    "report": ("get", "application", ENGINEERS),
    "interference-case": ("get", "application", ENGINEERS),
    "interference-report": ("get", "application", ENGINEERS),
    "section-table": ("get", "application", (LOGIN, MOVED, MOVED, HIDDEN, MOVED, NO)),
    "edit-study": ("get", "revision", ENGINEERS),
    "assessment-map": ("get", "application and frequency", ENGINEERS),
    "bus-table": ("get", "application", ENGINEERS_ACT),
    "network": ("get", "area", STAFF),
    "network-versions": ("get", "area", STAFF),
    "network-version": ("get", "version", STAFF),
    "network-file": ("get", "version", STAFF),
    "network-bus-search": ("get", "version", STAFF),
    "network-template": ("get", None, STAFF),
    "network-levels": ("get", "area", STAFF_ACT),
    "network-bus": ("get", "area", STAFF_ACT),
    "detach-point": ("post", "point", STAFF_ACT),
    "network-plants": ("get", "version", ENGINEERS),
    "capacity-case": ("get", "application", ENGINEERS),
    "capacity-report": ("get", "application", ENGINEERS),
    "capacity-settings": ("get", "area", ADMINISTRATORS),
    "capacity-off": ("post", "area", ADMINISTRATORS_ACT),
    "capacity-point": ("get", "point", STAFF),
    "capacity-plants": ("get", "area", ENGINEERS),
    "capacity-plant": ("get", "reservation", ENGINEERS),
    "capacity-removal": ("post", "reservation", ENGINEERS_ACT),
    "capacity-take-back": ("post", "point", ENGINEERS_ACT),
    "capacity-sites": ("get", "area", ENGINEERS),
    "capacity-site": ("get", "area and site", ENGINEERS),
    "hosting-map": ("get", "area", STAFF),
    "hosting-table": ("get", "area", (LOGIN, NO, NO, NO, HIDDEN, HIDDEN)),  # no map is calculated yet
    "api-point-hosting": ("get", "point", ANY_TOKEN),
    "route-reading": (
        "get",
        "route file",
        (LOGIN, OK, OK, OK, OK, NO),
    ),  # each is told of their own files only
    "read-route": ("post", "route", (LOGIN, OK, OK, OK, OK, NO)),
}

urlpatterns = [*get_resolver().url_patterns, path("forgotten/", lambda request: HttpResponse())]


def names_in(patterns):
    for each in patterns:
        yield from names_in(each.url_patterns) if hasattr(each, "url_patterns") else [each.name]


def test_the_table_has_every_url():
    assert sorted(names_in(get_resolver().url_patterns)) == sorted(TABLE)


def one_of_everything(world):
    """The arguments of each kind of URL."""
    version, now, user = world.attach(), timezone.now(), world.installer
    turn_on(world.area, grid={}, user=world.administrator, now=now)
    target = Target.objects.create(url="https://crm.demo.example/", kinds=["decided"], is_active=True)
    application, proposing = world.assessed(figure_4_1(14), study=table_3_1()), world.assessed(token="other")
    decision = world.decide(application, reason="Demo reason")
    Target.objects.update(is_active=False)
    assessment, site = decision.assessment, application.installation
    trial = queue_trial(assessment, assessment.cases["ripple"], user=world.engineer, now=now)
    recording = queue_recording(
        world.point, file_name="a.csv", content=as_csv().encode(), options={}, user=world.engineer, now=now
    )
    download = ask_for(DeviceTypeList(), user=world.engineer, now=now)
    assess_again(proposing, user=world.engineer, now=now)
    world.step(user, application, "attach", file=SimpleUploadedFile("a.txt", b"a"))
    world.client(user).post("/applications/new/", posted(world, precheck=""))
    world.work()
    world.decide(proposing, reason="Demo reason", second_signature=True)
    for row in (application, site, site.customer):
        type(row).objects.filter(pk=row.pk).update(company_key=f"{user.company_id}:key")
    later, table = now + timedelta(days=1), b"Name,Street,Postcode,Town\na,b,c,d"
    rows = {
        "recording": recording,
        "assessment": assessment,
        "trial": trial,
        "reservation": decision.reservation,
        "revision": assessment.revision,
        "version": version,
        "user": user,
        "engineer": world.engineer,
        "changed plant": assessment.changed_plants.create(
            remedy_kinds=[], created_by=world.engineer, created_at=now
        ),
        "company": user.company,
        "area": world.area,
        "point": world.point,
        "letter": decision.letter,
        "application": application,
        "proposing": proposing,
        "customer": site.customer,
        "installation": site,
        "attachment": application.attachments.get(),
        "draft": user.drafts.get(),
        "precheck": user.drafts.get().prechecks.get(),
        "invitation": user.company.invitations.create(
            email="a@demo.example", key_hash=hashed("key"), expires_at=later
        ),
        "staff invitation": Invitation.objects.create(
            email="b@demo.example", role="engineer", key_hash=hashed("other"), expires_at=later
        ),
        "device": DeviceType.objects.create(
            maker="Demo", model="A", kind="wallbox", rated_kva=11, accepted=True
        ),
        "batch": Batch.objects.create(engineer=world.engineer, key="a", created_at=now),
        "condition": ConditionText.objects.create(title="Demo", text="Demo"),
        "type upload": TypeUpload.objects.create(user=world.engineer, content=table, uploaded_at=now),
        "upload": Upload.objects.create(user=world.engineer, content=table, uploaded_at=now),
        "target": target,
        "delivery": target.deliveries.get(),
        "token": user.tokens.get(key_hash=hashed(world.api(user).key)),
        "calculation": LoneCalculation.objects.create(created_by=user, created_at=now),
    }
    return {name: [row.pk] for name, row in rows.items()} | {
        None: [],
        "key": ["key"],
        "download": [download.key],
        "application and frequency": [application.pk, 0],
        "application and key": [application.pk, "key"],
        "user and key": ["1", "key"],
        "code": [decision.letter.code],
        "remedy": [application.pk, assessment.pk, "detuning"],
        "assessment and trial": [assessment.pk, trial.pk],
        "area and site": [world.area.pk, site.pk],
        "route": ["target-route"],
        "route file": ["target-route", "0" * 32],
        "element": ["load", "equipment", 1],
    }


def asking_as(client):
    """Gives a function that sends a request from the client's present session, and undoes all its effects."""
    cookies = copy.deepcopy(client.cookies)

    def ask(method, url, **options):
        client.cookies = copy.deepcopy(cookies)
        with transaction.atomic():
            response = getattr(client, method)(url, **options)
            transaction.set_rollback(True)
        return response

    return ask


@pytest.mark.usefixtures("without_typesetting")
def test_each_role_gets_what_the_table_says(world):
    arguments = one_of_everything(world)
    keys = {role: world.api(getattr(world, role)).key for role in ROLES[1:5]}
    ask_as = {role: asking_as(world.client(getattr(world, role, None))) for role in ROLES}

    def answer(role, name, method, subject):
        url = reverse(name, args=arguments[subject])
        if name.startswith("api-") and role in keys:
            body = {"data": {}, "content_type": "application/json"} if method == "post" else {}
            token = {"Authorization": f"Bearer {keys[role]}"}
            response = ask_as["anonymous"](method, url, headers=token, **body)
        else:
            response = ask_as[role](method, url)
        assert "default-src 'self'" in response["Content-Security-Policy"]
        assert "unsafe" not in response["Content-Security-Policy"]
        return LOGIN if response.get("Location", "").startswith("/sign-in/?next") else response.status_code

    found = {name: tuple(answer(role, name, *row[:2]) for role in ROLES) for name, row in TABLE.items()}
    assert {name: answers for name, answers in found.items() if answers != TABLE[name][2]} == {}


@pytest.mark.usefixtures("without_typesetting")
@pytest.mark.parametrize("language", ["de", "cs"])
def test_no_page_shows_a_text_that_its_catalogues_lack(world, monkeypatch, language):
    """The libraries' texts too, which our own catalogues' test does not see."""
    arguments, missing = one_of_everything(world), set()

    class Gaps(gettext.NullTranslations):
        def gettext(self, message):
            missing.add(message)
            return message

    monkeypatch.setattr(trans_real.translation(language), "_fallback", Gaps())
    for name, (method, subject, answers) in TABLE.items():
        for role in ("anonymous", "installer", "engineer", "administrator"):
            if answers[ROLES.index(role)] == OK and not name.startswith("api-"):
                ask = getattr(world.client(getattr(world, role, None)), method)
                ask(reverse(name, args=arguments[subject]), headers={"Accept-Language": language})
    assert missing == set()


def test_a_view_that_names_no_role_is_closed(world):
    with override_settings(ROOT_URLCONF=__name__):
        assert world.client(world.administrator).get("/forgotten/").status_code == NO


def test_the_list_shows_only_the_own_company(world):
    reference = world.submit().reference
    seen = {role: reference in world.client(getattr(world, role)).get("/").text for role in ROLES[1:5]}
    assert seen == {"installer": True, "colleague": True, "rival": False, "engineer": True}


def test_a_part_of_a_page_is_never_replaced_by_the_sign_in_page(world):
    assert world.client(None).post("/equipment/diagram/", headers={"HX-Request": "true"}).status_code == 401
