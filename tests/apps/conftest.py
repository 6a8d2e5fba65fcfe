import pytest
from celery import current_app
from django.contrib.contenttypes.management import create_contenttypes
from django.core.cache import cache
from django.db.models.signals import post_migrate
from django.test import Client
from django.urls import reverse
from django.utils import timezone, translation

from apps.accounts.models import Company, Role, User
from apps.api.tokens import issue_token, scopes_for
from apps.applications.services import Submission
from apps.assessments.selectors import latest_assessment
from apps.grid.models import SupplyArea
from apps.letters.models import Letterhead
from apps.networks import services as networks
from apps.reviews import services
from tests.apps.support import Caller
from tests.support.cases import figure_4_1
from tests.support.networks import as_csv, town

ADDRESS = {"street": "1 Demo Street", "postcode": "1000", "city": "Demo Town"}

# Nothing reads Django's permissions, and writing them anew would take longer than most tests.
post_migrate.disconnect(dispatch_uid="django.contrib.auth.management.create_permissions")
post_migrate.disconnect(create_contenttypes)


class World:
    """An operator, two companies and a broker whose messages the test delivers itself."""

    def __init__(self):
        self.messages = []
        ours, theirs = (Company.objects.create(name=name) for name in ("Demo Ours", "Demo Theirs"))
        self.installer = self._user("installer", Role.INSTALLER, ours)
        self.colleague = self._user("colleague", Role.INSTALLER, ours)
        self.rival = self._user("rival", Role.INSTALLER, theirs)
        self.engineer = self._user("engineer", Role.ENGINEER)
        self.second = self._user("second", Role.ENGINEER)
        self.administrator = self._user("administrator", Role.ADMINISTRATOR)
        self.letterhead = Letterhead.objects.create(name="Demo Operator", **ADDRESS)
        self.area = SupplyArea.objects.create(
            name="Demo Area", rulebook="tor-d3", grid={"ripple_hz": [183.33]}
        )
        self.point = self.area.points.create(name="Demo Point", grid={"nominal_kv": 20})

    def _user(self, name, role, company=None):
        return User.objects.create_user(
            f"{name}@demo.example", "x", name=f"Demo {name}", role=role, company=company
        )

    def client(self, user):
        client = Client()
        if user:
            client.force_login(user)
        return client

    def api(self, user, scopes=None, name="Demo CRM"):
        return Caller(
            issue_token(user, name=name, scopes=scopes or scopes_for(user), days=1, now=timezone.now())
        )

    def change(self, row, **grid):
        row.refresh_from_db()
        row.grid |= grid
        row.save()

    def attach(self, **settings):
        """The area gets a network, and the point becomes its bus A."""
        self.change(self.area, ripple_hz=[216.67], transmitter={"level_pct": 2}, operate_level_pct=1)
        content, now = as_csv(town()).encode(), timezone.now()
        version = networks.queue_version(
            self.area, file_name="a", content=content, user=self.engineer, now=now
        )
        self.work()
        version.refresh_from_db()
        networks.use_version(version, {"transmitter_bus": "MV", **settings}, now=now)
        self.work()
        self.area.refresh_from_db()
        networks.attach_point(self.point, "A")
        return version

    def work(self):
        while self.messages:
            name, kwargs = self.messages.pop(0)
            current_app.tasks[name](**kwargs)

    def download(self, client, address, data=None, **options):
        """Asks for a file, lets a worker prepare it, and gives its bytes."""
        waiting = client.get(address, data, follow=True, **options)
        self.work()
        return client.get(reverse("download-file", args=[waiting.context["download"].key])).getvalue()

    def submission(
        self, document=None, token="token", customer="Demo Customer", site="Demo Site", study=None
    ):
        """A study stands alone, unless a ripple case comes with it."""
        document = document or (None if study else figure_4_1(14))
        parties = {"name": customer, **ADDRESS}, {"name": site, **ADDRESS}
        parts = {"description": document and document["installation"], "interference": study}
        given = {name: each for name, each in parts.items() if each}
        return Submission(token, *parties, document and self.point, given)

    def submit(self, document=None, **options):
        return services.submit(self.submission(document, **options), user=self.installer, now=timezone.now())

    def assessed(self, document=None, **options):
        application = self.submit(document, **options)
        self.work()
        return application

    def decide(self, application, outcome="approved", **wording):
        seen = latest_assessment(application).pk
        return services.decide(
            application,
            assessment_id=seen,
            outcome=outcome,
            user=self.engineer,
            now=timezone.now(),
            **wording,
        )

    def step(self, user, application, name, **fields):
        """Takes a step on the application's page, and gives its form's errors."""
        response = self.client(user).post(reverse(name, args=[application.pk]), fields)
        assert response.status_code in (200, 302)
        application.refresh_from_db()
        return dict(response.context["offers"][name].form.errors) if response.status_code == 200 else {}

    def approved(self, document=None, **options):
        application = self.assessed(document, **options)
        self.decide(application, reason="Demo reason")
        self.work()
        application.refresh_from_db()
        return application


@pytest.fixture(scope="session")
def _celery_tasks():
    """Registers the tasks only once, since Celery runs all of Django's system checks each time."""
    current_app.loader.import_default_modules()


@pytest.fixture(scope="session")
def _quick_flush():
    """Empties the tables after a test with DELETE. On PostgreSQL, TRUNCATE takes longer than many tests."""

    def delete_all(operations, style, tables, **options):
        return [f"DELETE FROM {operations.quote_name(table)}" for table in tables]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("django.db.backends.postgresql.operations.DatabaseOperations.sql_flush", delete_all)
        yield


@pytest.fixture
def world(_celery_tasks, _quick_flush, transactional_db, monkeypatch):
    cache.clear()
    made = World()
    monkeypatch.setattr(
        "celery.Celery.send_task", lambda _, name, kwargs, **options: made.messages.append((name, kwargs))
    )
    yield made
    translation.deactivate()


@pytest.fixture
def without_typesetting(monkeypatch):
    """For tests that read no PDF. Each letter's HTML is still made, but not set, which takes a second."""
    monkeypatch.setattr("apps.letters.content.render_pdf", lambda html, files: b"%PDF " + html.encode())
