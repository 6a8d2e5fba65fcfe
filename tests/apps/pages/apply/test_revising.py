from django.utils import timezone

from apps.applications.selectors import latest_revision
from apps.assessments.services import revise_part
from apps.pages.application.timeline import timeline_of
from apps.studies.interference.part import LINES
from apps.studies.parts import PLANT
from engine.wording import unbroken
from tests.apps.support import form_values
from tests.support import cases, studies


def form_of(world, application):
    return form_values(world.client(world.installer).get(f"/applications/{application.pk}/revise/").text)


def send(world, application, values):
    response = world.client(world.installer).post(f"/applications/{application.pk}/revise/", values)
    application.refresh_from_db()
    return response


def changed(values, field, value):
    return values | {next(name for name in values if name.endswith(field)): value}


def test_a_revision_answers_a_request_and_the_timeline_says_what_changed(world, mailoutbox):
    application = world.assessed(cases.figure_4_1(7))
    mailoutbox.clear()  # the receipt, and the notices of the submission
    world.step(world.engineer, application, "request_information", text="Which detuning?")
    world.area.points.update(is_open=False)
    values = changed(form_of(world, application), "-detuning_pct", "14") | {"site-city": "Demo Village"}
    send(world, application, values | {"text": "Now 14 %."})
    world.work()
    application.refresh_from_db()
    assert application.status == "submitted"
    assert application.verdict == "pass"
    (entry,) = [each for each in timeline_of(application, world.installer) if each.changes]
    assert entry.changes == [
        ("Site", "Demo Site, 1 Demo Street, 1000 Demo Town", "Demo Site, 1 Demo Street, 1000 Demo Village"),
        ("C1: Detuning p", unbroken("7 %"), unbroken("14 %")),
    ]
    assert [(mail.to, mail.body.splitlines()[3]) for mail in mailoutbox] == [
        ([world.installer.email], "Which detuning?"),
        ([world.engineer.email], "Now 14 %."),
    ]
    assert world.client(world.engineer).get("/", {"q": "village"}).context["page"].rows == [application]


def test_an_unchanged_revision_answers_only_with_a_message(world):
    application = world.assessed()
    world.step(world.engineer, application, "request_information", text="Sure?")
    assert "Nothing has changed" in send(world, application, form_of(world, application)).text
    send(world, application, form_of(world, application) | {"text": "Sure."})
    assert application.status == "submitted"
    assert application.revisions.count() == 1


def test_a_revision_over_a_colleagues_is_refused_once_and_keeps_what_was_typed(world):
    application = world.assessed()
    values = changed(form_of(world, application), "-detuning_pct", "12,5")
    revise_part(
        application, PLANT, cases.figure_4_1(8)["installation"], user=world.colleague, now=timezone.now()
    )
    page = send(world, application, values).text
    assert "Someone else has revised" in page
    assert application.revisions.count() == 2
    send(world, application, form_values(page))
    assert latest_revision(application).parts["description"] == cases.figure_4_1(12.5)["installation"]


def test_an_approved_application_cannot_be_revised(world):
    application = world.approved()
    assert (
        "not possible now"
        in send(world, application, changed(form_of(world, application), "-uk_pct", "6")).text
    )
    assert application.revisions.count() == 1


def test_an_installers_revision_keeps_the_engineers_limit(world):
    def pipeline(metres, **limits):
        source = studies.overhead(studies.section(metres), fault=studies.fault())
        return studies.study(source, target={"type": "pipeline", **limits})

    application = world.assessed(study=pipeline(100))
    revise_part(application, LINES, pipeline(100, fault_limit_v=300), user=world.engineer, now=timezone.now())
    revise_part(
        application, LINES, pipeline(50, normal_limit_v=999), user=world.installer, now=timezone.now()
    )
    assert latest_revision(application).parts["interference"] == pipeline(50, fault_limit_v=300)
    changes = [each.changes for each in timeline_of(application, world.engineer) if each.changes]
    assert [[row[1:] for row in rows] for rows in changes] == [
        [("a table of 1 row",) * 2],
        [("", unbroken("300 V"))],
    ]


def test_an_installer_cannot_lift_the_limit_by_describing_another_line_in_between(world):
    def line(**target):
        return studies.study(studies.overhead(studies.section(100), fault=studies.fault()), target=target)

    application = world.assessed(study=line(type="pipeline"))
    limited = line(type="pipeline", fault_limit_v=300)
    revise_part(application, LINES, limited, user=world.engineer, now=timezone.now())
    revise_part(application, LINES, line(type="telecom"), user=world.installer, now=timezone.now())
    assert latest_revision(application).parts["interference"] == line(type="telecom")
    revise_part(application, LINES, line(type="pipeline"), user=world.installer, now=timezone.now())
    assert latest_revision(application).parts["interference"] == limited
