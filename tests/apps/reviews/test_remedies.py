from apps.applications.models import Revision
from apps.assessments.models import Assessment, Trial
from apps.assessments.selectors import latest_assessment
from apps.letters.models import Letter
from tests.apps.support import pdf_text, posted
from tests.support.cases import bank, case, figure_4_1, line, load, motor, transformer


def apply(world, application, assessment, kind="detuning"):
    world.client(world.installer).post(f"/applications/{application.pk}/remedy/{assessment.pk}/{kind}/")
    world.work()
    application.refresh_from_db()


def test_a_remedy_becomes_one_revision_however_often_it_is_clicked(world):
    application = world.assessed(figure_4_1(7))
    failing = latest_assessment(application)
    apply(world, application, failing)
    apply(world, application, failing)
    descriptions = [revision.parts["description"] for revision in Revision.objects.order_by("number")]
    assert descriptions == [figure_4_1(7)["installation"], figure_4_1(14)["installation"]]
    assert list(Assessment.objects.order_by("pk").values_list("verdict", flat=True)) == ["fail", "pass"]


def test_a_rejection_names_the_remedies_and_one_of_them_reopens_the_application(world):
    application = world.assessed(figure_4_1(7))
    decision = world.decide(application, "rejected")
    apply(world, application, decision.assessment)
    assert application.is_open
    world.decide(application)
    world.work()
    rejection, approval = Letter.objects.order_by("pk")
    assert "Detune C1 to 14 %." in pdf_text(rejection.pdf)
    assert "revision 2" in pdf_text(approval.pdf)
    page = world.client(world.installer).get(application.get_absolute_url()).text
    assert all(f"/letters/{letter.pk}/" in page for letter in (rejection, approval))


def test_an_approved_application_cannot_be_revised(world):
    application = world.assessed(figure_4_1(7))
    apply(world, application, world.decide(application, reason="Demo.").assessment)
    assert application.status == "approved"
    assert Revision.objects.count() == 1


def test_the_engineer_allows_the_transformer_as_base_and_withdraws_it(world):
    application = world.assessed(case(transformer(load(300), bank([200], 0), kva=1000, uk=4), kva=500))
    engineer, verdicts = world.client(world.engineer), [latest_assessment(application).verdict]
    for action in ("allow", "withdraw"):
        assert f'value="{action}"' in engineer.get(application.get_absolute_url()).text
        engineer.post(f"/applications/{application.pk}/assess/", {"transformer_as_base": action})
        world.work()
        verdicts.append(latest_assessment(application).verdict)
    assert verdicts == ["fail", "pass", "fail"]


def test_what_if_compares_without_touching_the_application(world):
    application = world.assessed(figure_4_1(7))
    engineer, url = world.client(world.engineer), f"/assessments/{latest_assessment(application).pk}/what-if/"
    fields = posted(
        world, rulebook="tor-d3", grid__nominal_kv="20", grid__ripple_hz="183,33", c__detuning_pct="14"
    )
    assert "out of range" in engineer.post(url, fields | {"grid-nominal_kv": "20000"}).text
    trial = engineer.post(url, fields)["Location"]
    assert 'id="pending"' in engineer.get(trial, headers={"HX-Request": "true"}).text
    world.work()
    context = engineer.get(trial).context
    assert context["changes"] == [("C1: Detuning p", "7\N{NO-BREAK SPACE}%", "14\N{NO-BREAK SPACE}%")]
    assert context["before"].verdict == "fail"
    assert context["report"].verdict == "pass"
    assert Trial.objects.get().cases["ripple"] == figure_4_1(14)
    assert Assessment.objects.get().cases["ripple"] == figure_4_1(7)


def test_an_applicant_is_not_told_of_other_customers_equipment(world):
    world.change(world.point, feed=[line(motor(777))])
    application = world.assessed()
    world.decide(application)
    world.work()
    assert "NM1" in world.client(world.engineer).get(application.get_absolute_url()).text
    assert "NM1" not in world.client(world.installer).get(application.get_absolute_url()).text
    assert "NM1" not in pdf_text(Letter.objects.get().pdf)
