"""What `--demo` promises. The whole demo is made once, since that takes a while."""

from datetime import timedelta

import pytest
from django.apps import apps
from django.core.exceptions import ImproperlyConfigured
from django.test import Client
from django.utils import timezone

from apps.accounts.models import Company, User
from apps.accounts.selectors import waiting_companies
from apps.applications.models import OPEN, Application, Event, Status
from apps.applications.services import Submission
from apps.assessments.models import Assessment, Decision
from apps.assessments.selectors import latest_assessment
from apps.assessments.staleness import is_stale
from apps.demo import filling, progress
from apps.demo.cast import ENGINEER, INSTALLER, person
from apps.demo.data import set_up_demo
from apps.demo.stories import STORIES
from apps.devices.models import DeviceType
from apps.grid.models import ConnectionPoint, SupplyArea
from apps.grid.selectors import grid_with_approvals
from apps.jobs.services import job_models
from apps.letters.models import Letter, Letterhead
from apps.reviews import services as reviews
from apps.studies.capacity.cases import is_on
from tests.apps.conftest import ADDRESS
from tests.support.cases import figure_4_1


def everything():
    """Every row that is not a login."""
    tables = [each for each in apps.get_models() if each.__module__.startswith("apps.") and each is not User]
    return {table.__name__: list(table._base_manager.order_by("pk").values()) for table in tables}


def tutorial_grids():
    """What the operator's side of a case is at the tutorial's points, for a plant that all totals touch."""
    plant = {"equipment": [{"type": "generator"}], "emissions": [{}]}
    points = ConnectionPoint.objects.filter(name__in=["Industrial estate", "Village"])
    return {point.name: grid_with_approvals(point, plant) for point in points}


def submit_as_a_visitor():
    point = ConnectionPoint.objects.get(name="Industrial estate")
    party = {"name": "Demo Visitor", **ADDRESS}
    submission = Submission("token", party, party, point, {"description": figure_4_1(14)["installation"]})
    return reviews.submit(submission, user=person(INSTALLER), now=timezone.now())


def stop_in_the_middle_of_a_story(monkeypatch):
    def stop(application):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr("apps.demo.late_letters.put_off_letter_of", stop)
        with pytest.raises(KeyboardInterrupt):
            filling.fill()


def of(customer):
    return Application.objects.get(installation__customer__name=customer)


def signed_in(name):
    client = Client()
    client.force_login(person(name))
    return client


def test_the_whole_demo(db, without_typesetting, monkeypatch, mailoutbox, settings):
    settings.DEMO = True
    started = timezone.now()
    set_up_demo()
    grids_before = tutorial_grids()
    filling.play_next()
    stop_in_the_middle_of_a_story(monkeypatch)
    assert Application.objects.count() == 1
    assert f"1 of {len(STORIES)} applications" in Client().get("/sign-in/").text
    visitors = submit_as_a_visitor()
    set_up_demo()
    filling.fill()

    assert not filling.is_unfinished()
    assert "still being filled" not in Client().get("/sign-in/").text
    assert latest_assessment(visitors).state == "queued"  # it is left to the workers
    assert mailoutbox == []
    assert tutorial_grids() == grids_before
    invented = Application.objects.exclude(pk=visitors.pk).order_by("pk")
    check_the_range_of_work(invented)
    check_the_dates(invented, started)
    check_the_pages(invented)
    check_the_capacity_study()
    check_the_pipeline()

    before = everything()
    set_up_demo()
    filling.fill()
    assert everything() == before

    reviews.countersign(of("Demo Print Works"), user=person(ENGINEER), now=timezone.now())
    assert of("Demo Print Works").status == Status.APPROVED_WITH_CONDITIONS


def check_the_range_of_work(invented):
    assert invented.count() == len(STORIES) >= 12
    assert {each.status for each in invented} == set(Status)
    assert [each for each in invented if not each.parties["customer"]["name"].startswith("Demo ")] == []
    assert [each for each in DeviceType.objects.all() if not each.name.startswith("Demo ")] == []
    assert waiting_companies().count() == 1
    assert Letter.objects.filter(state="done").count() == Decision.objects.count() >= 3
    for model in job_models():
        assert not model.objects.filter(state="failed").exists()

    open_cases = invented.filter(status__in=OPEN)
    assert [each for each in open_cases if is_stale(latest_assessment(each))] == []
    assert [each for each in open_cases if each.is_overdue] == [of("Demo Lift Company")]
    assert open_cases.filter(status=Status.SUBMITTED, verdict="pass").count() >= 3
    assert open_cases.order_by("due_on")[1] == of("Demo Sawmill Ltd")
    assert of("Demo Sawmill Ltd").verdict == "fail"
    assert of("Demo Farm Shop").verdict == "review"
    assert latest_assessment(of("Demo Family Spruce")).lacks_point
    assert latest_assessment(of("Demo Lift Company")).report_of("ripple").network
    assert latest_assessment(of("Demo Telecom Ltd")).cases["interference"]["target"]["route"]
    remedied = Assessment.objects.filter(revision__application=of("Demo Joinery Ltd")).order_by("pk")
    assert [each.verdict for each in remedied] == ["fail", "pass"]
    assert of("Demo Joinery Ltd").approval_stands


def check_the_capacity_study():
    meadow = SupplyArea.objects.get(name="Demo Meadow")
    assert [area for area in SupplyArea.objects.all() if is_on(area)] == [meadow]
    assert of("Demo Family Quince").verdict == "pass"
    for customer, remedy in {
        "Demo Family Poplar": "export_limit",
        "Demo Charging Ltd": "import_limit",
    }.items():
        report = latest_assessment(of(customer)).report_of("capacity")
        assert (report.verdict, report.remedies[0].kind) == ("fail", remedy)
    assert of("Demo Family Ivy").approval_stands
    assert (
        0 < latest_assessment(of("Demo Family Ivy")).cases["capacity"]["installation"]["export_limit_kw"] < 25
    )
    hosting = signed_in(ENGINEER).get(f"/areas/{meadow.pk}/hosting/").context
    assert hosting["chart"]
    assert not hosting["change"]
    assert hosting["stored"].network.doubts == []


def check_the_pipeline():
    assessments = Assessment.objects.filter(revision__application=of("Demo Gas Ltd")).order_by("pk")
    assert [each.verdict for each in assessments] == ["review", "fail"]  # before and with its limits
    report = assessments.last().report_of("interference")
    assert report.deciding_finding.id == "pipe_fault_voltage"
    assert (report.remedies[0].kind, report.remedies[0].verdict) == ("earthing_points", "pass")


def check_the_dates(invented, started):
    submissions = [each.submitted_at for each in invented]
    assert submissions == sorted(submissions)
    assert started - submissions[0] > timedelta(days=180)
    assert not Event.objects.filter(application__in=invented, at__gte=started).exists()
    for application in invented:
        moments = [event.at for event in application.events.all()]
        assert moments == sorted(moments)
        assert application.changed_at == moments[-1]
        assert application.installation.customer.created_at == application.submitted_at
        assert application.reference.startswith(f"GR-{application.submitted_at.year}-")
    for letter in Letter.objects.all():
        assert letter.finished_at == letter.decision.decided_at


def check_the_pages(invented):
    engineer, installer = signed_in(ENGINEER), signed_in(INSTALLER)
    for application in invented:
        is_own = application.company == person(INSTALLER).company
        assert engineer.get(application.get_absolute_url()).status_code == 200
        assert installer.get(application.get_absolute_url()).status_code == (200 if is_own else 404)
    network = engineer.get(f"/areas/{of('Demo Lift Company').point.area_id}/network/").text
    assert "The signal serves" in network
    assert "have changed since" not in network
    assert engineer.get("/dashboard/").context["year"].count >= 12


def test_an_instance_with_applications_gets_only_its_logins(world):
    world.submit()
    Letterhead.objects.all().delete()
    before = everything()
    set_up_demo()
    assert not filling.is_unfinished()
    assert everything() == before


def test_a_demo_that_has_real_users_gets_no_invented_work(world):
    User.objects.create_superuser("someone@operator.example", name="Demo Administrator")
    set_up_demo()
    assert not filling.is_unfinished()


@pytest.mark.parametrize("newcomer", ["a real user", "an application"])
def test_a_filling_that_never_began_is_called_off_once_the_demo_is_in_use(world, newcomer):
    set_up_demo()
    if newcomer == "a real user":
        User.objects.create_superuser("someone@operator.example", name="Demo Administrator")
    else:
        world.submit()
    set_up_demo()
    assert not filling.is_unfinished()


def test_an_earlier_demo_without_applications_is_filled(world):
    set_up_demo()
    assert filling.is_unfinished()


def test_a_story_that_a_visitor_has_made_impossible_is_left_out(db, caplog):
    set_up_demo()
    progress.plan(["Demo Sawmill Ltd", "Demo Family Willow"], today=timezone.localdate())
    SupplyArea.objects.filter(name="Demo Valley").update(name="Demo Renamed")
    filling.fill()
    assert [each.parties["customer"]["name"] for each in Application.objects.all()] == ["Demo Family Willow"]
    assert "leaves out the application of Demo Sawmill Ltd" in caplog.text


def test_the_installer_keeps_a_company_that_was_renamed(db):
    set_up_demo()
    Company.objects.update(name="Demo Renamed")
    set_up_demo()
    assert [company.name for company in Company.objects.all()] == ["Demo Renamed"]


def test_production_has_no_demo(db, settings):
    settings.PRODUCTION = True
    with pytest.raises(ImproperlyConfigured, match="no demo logins"):
        set_up_demo()
