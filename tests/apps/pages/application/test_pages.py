import pytest
from django.core.exceptions import ImproperlyConfigured
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from apps.assessments.services import revise_part
from apps.demo.data import set_up_demo
from apps.reviews.selectors import progress_of
from apps.studies.parts import PLANT
from tests.support import cases

MARKUP = '<img src=x onerror="alert(1)">'


def queries(client, url):
    with CaptureQueriesContext(connection) as captured:
        assert client.get(url).status_code == 200
    return len(captured)


def test_the_list_needs_no_more_queries_as_it_grows(world):
    client = world.client(world.engineer)
    world.submit()
    few = queries(client, "/")
    for number in range(30):
        world.submit(token=str(number))
    assert queries(client, "/") == few


def test_an_applications_page_needs_no_more_queries_as_its_timeline_grows(world):
    application, client = world.assessed(), world.client(world.engineer)
    counts = []
    for detuning in (8, 9, 10):
        description = cases.figure_4_1(detuning)["installation"]
        revise_part(application, PLANT, description, user=world.engineer, now=timezone.now())
        world.work()
        world.step(world.installer, application, "attach", file=SimpleUploadedFile(f"{detuning}.txt", b"a"))
        world.step(world.engineer, application, "message", text="Demo")
        counts.append(queries(client, application.get_absolute_url()))
    assert len(set(counts)) == 1


def test_polling_answers_only_once_something_has_changed(world):
    application = world.submit()
    url = f"/applications/{application.pk}/progress/?seen={progress_of(application).stamp}"
    client = world.client(world.installer)
    assert client.get(url).status_code == 204
    world.work()
    answer = client.get(url).text
    assert "0.653" in answer
    assert "hx-trigger" not in answer


def test_users_text_stays_text(world):
    plant = cases.case(cases.transformer(cases.load(100, name=MARKUP), name="</svg>&"))
    application = world.assessed(plant, customer=MARKUP, site=MARKUP)
    world.decide(application, "approved_with_conditions", conditions=MARKUP, reason=MARKUP)
    for url in ("/", application.get_absolute_url(), f"/applications/{application.pk}/copy/"):
        page = world.client(world.installer).get(url).text
        assert "&lt;img" in page
        assert "<img src=x" not in page


@pytest.mark.parametrize(
    "document",
    [
        cases.case(cases.transformer()),
        cases.case(cases.inverter(10)),
        cases.case(cases.transformer(cases.bank([40] * 4))),
        cases.case(cases.transformer(cases.generator(400))),
        cases.case(*cases.six_transformers(), kva=5236),
        cases.case(cases.transformer(*cases.FURTHER_ELEMENTS, clock_number=5)),
        cases.case(cases.transformer(*cases.FURTHER_ELEMENTS)),
    ],
    ids=["empty", "open circuit", "simplified", "generation", "large", "further elements", "unsolvable"],
)
def test_any_report_has_a_page_and_a_letter(world, document):
    application = world.assessed(document)
    assert 'id="verdict"' in world.client(world.engineer).get(application.get_absolute_url()).text
    world.decide(application, "rejected", reason="Demo.")
    world.work()
    application.refresh_from_db()
    assert [job.state for job in progress_of(application).jobs] == ["done"] * 3


def test_demo_logins_stay_the_same_and_work(db, client):
    logins = set_up_demo()
    assert set_up_demo() == logins
    assert len({login.password for login in logins}) == 3
    assert all(client.login(username=login.email, password=login.password) for login in logins)


def test_an_instance_with_real_users_gets_no_demo_logins(db, django_user_model):
    django_user_model.objects.create_superuser("someone@operator.example", name="Demo Administrator")
    with pytest.raises(ImproperlyConfigured, match="real users"):
        set_up_demo()
