"""The permission table for customers and sites that a company reaches through an application."""

import pytest
from django.utils import timezone

from apps.applications.parties import parties_of
from apps.applications.services import Content
from apps.customers.models import Customer
from apps.reviews import services
from tests.apps.conftest import ADDRESS
from tests.apps.support import form_values
from tests.support.cases import figure_4_1

OK, NO, HIDDEN = 200, 403, 404

# (who keeps the records, whose application names them): what the installer gets for GET and PATCH
TABLE = {
    ("installer", "installer"): (OK, OK),
    ("installer", "rival"): (OK, NO),
    ("installer", "engineer"): (OK, NO),
    ("rival", "installer"): (HIDDEN, HIDDEN),
    ("engineer", "installer"): (HIDDEN, HIDDEN),
}


def submitted_by_the_operator(world, keeper, applicant):
    customer = Customer.objects.create(
        company=getattr(world, keeper).company, name="Demo Customer", phone="0123 456", **ADDRESS
    )
    site = customer.installations.create(name="Demo Site", **ADDRESS)
    content = Content(site, parties_of(site), world.point, {"description": figure_4_1(14)["installation"]})
    company = getattr(world, applicant).company
    return services.open_application(
        content,
        key="key",
        operator_key="Secret-7",
        company=company,
        language="en",
        user=world.engineer,
        now=timezone.now(),
    )


@pytest.mark.parametrize(("keeper", "applicant"), TABLE)
def test_each_company_gets_what_the_table_says(world, keeper, applicant):
    site, crm = submitted_by_the_operator(world, keeper, applicant).installation, world.api(world.installer)
    may_read, may_change = TABLE[keeper, applicant]
    for path in (f"customers/{site.customer_id}/", f"installations/{site.pk}/"):
        assert crm.get(path).status_code == may_read
        assert crm.patch(path, {"street": "9 Other Street"}, If_Match="*").status_code == may_change


@pytest.mark.parametrize("keeper", ["rival", "engineer"])
def test_a_revision_does_not_reach_a_record_that_is_not_the_companys(world, keeper):
    application = submitted_by_the_operator(world, keeper, "installer")
    client, url = world.client(world.installer), f"/applications/{application.pk}/revise/"
    client.post(
        url,
        form_values(client.get(url).text) | {"site-street": "9 Other Street", "customer-name": "Demo Other"},
    )
    application.refresh_from_db()
    assert application.parties["site"]["street"] == "9 Other Street"
    assert application.installation.street == ADDRESS["street"]
    assert Customer.objects.get().name == "Demo Customer"


@pytest.mark.parametrize("keeper", ["rival", "engineer"])
def test_a_company_sees_only_the_letters_name_and_address_of_a_record_that_is_not_its_own(world, keeper):
    application = submitted_by_the_operator(world, keeper, "installer")
    world.work()
    world.decide(application)
    path = f"customers/{application.installation.customer_id}/"
    assert world.api(world.engineer).patch(path, {"name": "Demo Renamed"}, If_Match="*").status_code == OK
    crm = world.api(world.installer)
    answers = [crm.get(each) for each in (f"applications/{application.pk}/", "applications/", "events/")]
    answers.append(world.client(world.installer).get(application.get_absolute_url()))
    seen = " ".join(each.text for each in answers)
    assert "Demo Customer" in seen
    assert "Demo Renamed" not in seen
    assert "0123 456" not in seen
    for words, count in (("demo customer", 1), ("renamed", 0), ("secret", 0)):
        assert len(crm.get("applications/", {"search": words}).json()["results"]) == count
