"""Every URL against every role."""

from django.http import HttpResponse
from django.test import override_settings
from django.urls import get_resolver, path, reverse
from django.utils import timezone

from apps.assessments.services import queue_trial
from apps.grid.services import queue_recording
from tests.cases import figure_4_1
from tests.recordings import as_csv
from tests.studies import table_3_1

OK, MOVED, LOGIN, NO, HIDDEN = 200, 302, "sign in", 403, 404
ROLES = ("anonymous", "installer", "colleague", "rival", "engineer", "administrator")
ADMINISTRATORS = (LOGIN, NO, NO, NO, NO, OK)
STAFF = (LOGIN, NO, NO, NO, OK, OK)
ENGINEERS = (LOGIN, NO, NO, NO, OK, NO)
INSTALLERS = (LOGIN, OK, OK, OK, NO, NO)
ENTITLED = (LOGIN, OK, OK, HIDDEN, OK, NO)

# name: method, what its arguments are, the answer for each role
TABLE = {
    "sign-in": ("get", None, (OK,) * 6),
    "sign-out": ("post", None, (MOVED,) * 6),
    "change-password": ("get", None, (LOGIN, *(OK,) * 5)),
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
    "diagram": ("post", None, (LOGIN, OK, OK, OK, OK, NO)),
    "upload-recording": ("get", "point", STAFF),
    "recording": ("get", "recording", STAFF),
    "adopt-recording": ("post", "recording", (LOGIN, NO, NO, NO, MOVED, MOVED)),
    "apply-remedy": ("post", "remedy", (LOGIN, MOVED, MOVED, HIDDEN, MOVED, NO)),
    "what-if": ("get", "assessment", ENGINEERS),
    "what-if-further": ("get", "assessment and trial", ENGINEERS),
    "trial": ("get", "trial", ENGINEERS),
    "letterhead": ("get", None, ADMINISTRATORS),
    "letter": ("get", "letter", ENTITLED),
    "home": ("get", None, (LOGIN, OK, OK, OK, OK, MOVED)),
    "apply": ("get", None, INSTALLERS),
    "application": ("get", "application", ENTITLED),
    "copy-application": ("get", "application", (LOGIN, OK, OK, HIDDEN, NO, NO)),
    "progress": ("get", "application", ENTITLED),
    "decide": ("post", "application", ENGINEERS),
    "assess-again": ("post", "application", (LOGIN, NO, NO, NO, MOVED, NO)),
    "retry": ("post", "application", (LOGIN, MOVED, MOVED, HIDDEN, MOVED, NO)),
    "case": ("get", "application", ENGINEERS),
    "report": ("get", "application", ENGINEERS),
    "interference-case": ("get", "application", ENGINEERS),
    "interference-report": ("get", "application", ENGINEERS),
    "section-table": ("get", "application", ENTITLED),
    "edit-study": ("get", "revision", ENGINEERS),
    "bus-table": ("get", "application", ENGINEERS),
    "network": ("get", "area", STAFF),
    "network-versions": ("get", "area", STAFF),
    "network-version": ("get", "version", STAFF),
    "network-template": ("get", None, STAFF),
    "network-levels": ("get", "area", STAFF),
    "network-bus": ("get", "area", (LOGIN, NO, NO, NO, MOVED, MOVED)),
    "detach-point": ("post", "point", (LOGIN, NO, NO, NO, MOVED, MOVED)),
    "read-route": ("post", "route", (LOGIN, OK, OK, OK, OK, NO)),
}

urlpatterns = [*get_resolver().url_patterns, path("forgotten/", lambda request: HttpResponse())]


def test_the_table_has_every_url():
    assert {
        pattern.name for included in get_resolver().url_patterns for pattern in included.url_patterns
    } == set(TABLE)


def test_each_role_gets_what_the_table_says(world):
    version = world.attach()
    application = world.assessed(figure_4_1(14), study=table_3_1())
    decision = world.decide(application, reason="Demo reason")
    assessment, now = decision.assessment, timezone.now()
    trial = queue_trial(assessment, assessment.case, user=world.engineer, now=now)
    recording = queue_recording(
        world.point, file_name="a.csv", content=as_csv().encode(), options={}, user=world.engineer, now=now
    )
    world.work()
    arguments = {
        "recording": [recording.pk],
        "remedy": [application.pk, assessment.pk, "detuning"],
        "assessment": [assessment.pk],
        "assessment and trial": [assessment.pk, trial.pk],
        "trial": [trial.pk],
        "revision": [assessment.revision_id],
        "version": [version.pk],
        "route": ["target-route"],
        None: [],
        "user": [world.installer.pk],
        "company": [world.installer.company_id],
        "area": [world.area.pk],
        "point": [world.point.pk],
        "element": ["load", "equipment", 1],
        "letter": [decision.letter.pk],
        "application": [application.pk],
    }

    def answer(role, name, method, subject):
        response = getattr(world.client(getattr(world, role, None)), method)(
            reverse(name, args=arguments[subject])
        )
        assert "default-src 'self'" in response["Content-Security-Policy"]
        assert "unsafe" not in response["Content-Security-Policy"]
        return LOGIN if response.get("Location", "").startswith("/sign-in/?next") else response.status_code

    found = {name: tuple(answer(role, name, *row[:2]) for role in ROLES) for name, row in TABLE.items()}
    assert found == {name: row[2] for name, row in TABLE.items()}


def test_a_view_that_names_no_role_is_closed(world):
    with override_settings(ROOT_URLCONF=__name__):
        assert world.client(world.administrator).get("/forgotten/").status_code == NO


def test_the_list_shows_only_the_own_company(world):
    reference = world.submit().reference
    seen = {role: reference in world.client(getattr(world, role)).get("/").text for role in ROLES[1:5]}
    assert seen == {"installer": True, "colleague": True, "rival": False, "engineer": True}


def test_a_part_of_a_page_is_never_replaced_by_the_sign_in_page(world):
    assert world.client(None).post("/equipment/diagram/", headers={"HX-Request": "true"}).status_code == 401
