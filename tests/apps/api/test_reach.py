"""Customers and sites that a company meets only through an application."""

import pytest

from apps.customers.models import Customer
from apps.installations.models import Installation
from tests.apps.api.bodies import ADDRESS, application, pointers, problem
from tests.support.cases import figure_4_1

CONTACT = {"contact_name": "Demo Secret", "email": "secret@demo.example", "phone": "0-secret"}
OWN_KEY = "applications/external/mine/"


def for_the_rival(world, **parties):
    """The operator submits it, and the rival gives it a key of its own."""
    plant = {"connection_point_id": world.point.pk, "description": figure_4_1(14)["installation"]}
    body = {"company_id": world.rival.company_id, **plant, **parties}
    url = world.api(world.engineer).post("applications/", body)["Location"]
    world.api(world.rival).patch(url, {"external_id": "mine"}, If_Match="*")
    world.work()
    return url


def site_of(world, owner):
    crm = world.api(owner)
    customer = crm.post("customers/", ADDRESS | CONTACT | {"external_id": "secret"}).json()
    site = crm.post("installations/", ADDRESS | {"customer_id": customer["id"], "external_id": "secret"})
    Installation.objects.update(contracted_kva=77_777)
    return site.json()


@pytest.fixture(params=["installer", "engineer"])
def site(request, world):
    """Another company's or the operator's."""
    return site_of(world, getattr(world, request.param))


def test_no_route_gives_more_than_the_name_and_address_in_the_application(world, site):
    url, rival = for_the_rival(world, installation_id=site["id"]), world.api(world.rival)
    world.decide(Installation.objects.get().applications.get())
    world.work()
    for path in (f"customers/{site['customer_id']}/", f"installations/{site['id']}/"):
        world.api(world.engineer).patch(path, {"name": "Demo Secret Heir"}, If_Match="*")
        assert problem(rival.get(path)) == (404, "not_found")
        assert problem(rival.patch(path, {"name": "Demo Thief"}, If_Match="*")) == (404, "not_found")
    lists = ["applications/", "customers/", "installations/", "letters/", "events/?include=customers"]
    for path in [url, url + "revisions/", url + "timeline/", *lists]:
        text = rival.get(path).text.lower()
        assert "secret" not in text, path
        assert "77777.0" not in text, path
    shown = rival.get(url).json()
    assert shown["customer"].items() >= ADDRESS.items()
    assert shown["customer"]["changed_at"] is shown["installation"]["changed_at"] is None


def test_the_ids_of_another_companys_records_stay_unknown(world):
    site, rival = site_of(world, world.installer), world.api(world.rival)
    url = for_the_rival(world, installation_id=site["id"])
    shown = rival.get(url).json()
    for part in ("customer", "installation"):
        assert {name: value for name, value in shown[part].items() if value is not None} == ADDRESS
    assert rival.get(url + "revisions/").json()["results"][0]["installation_id"] is None
    for query in ({"customer_id": site["customer_id"]}, {"installation_id": site["id"]}):
        assert rival.get("applications/", query).json()["results"] == []
    guess = {name: shown[name] for name in ("connection_point_id", "description")}
    assert pointers(rival.put(OWN_KEY, guess | {"installation_id": site["id"]})) == ["/installation_id"]


@pytest.mark.parametrize("is_from_get", [False, True])
def test_a_company_corrects_its_application_but_not_the_record_of_another(world, site, is_from_get):
    rival = world.api(world.rival)
    read = rival.get(for_the_rival(world, installation_id=site["id"])).json()
    body = read if is_from_get else application(world)
    for part in ("customer", "installation"):
        body[part] = body[part] | {"street": "2 Demo Street"}
    revised = rival.put(OWN_KEY, body).json()
    assert revised["customer"]["street"] == revised["installation"]["street"] == "2 Demo Street"
    assert Customer.objects.get().street == Installation.objects.get().street == ADDRESS["street"]


@pytest.mark.parametrize("change", [{"email": CONTACT["email"]}, {"phone": "1"}, {"external_id": "taken"}])
def test_the_record_of_another_takes_no_contact_and_no_key(world, site, change):
    rival = world.api(world.rival)
    body = rival.get(for_the_rival(world, installation_id=site["id"])).json()
    body["customer"] |= change
    assert problem(rival.put(OWN_KEY, body)) == (403, "forbidden")


def test_a_company_cannot_change_its_record_under_another_companys_application(world):
    site, owner = site_of(world, world.installer), world.api(world.installer)
    url = for_the_rival(world, installation_id=site["id"])
    moved = ADDRESS | {"street": "2 Demo Street"}
    block = moved | {"external_id": "secret"}
    attempts = [
        owner.patch(f"installations/{site['id']}/", moved, If_Match="*"),
        owner.put("installations/external/secret/", moved | {"customer_id": site["customer_id"]}),
        owner.patch(f"customers/{site['customer_id']}/", moved, If_Match="*"),
        owner.put("customers/external/secret/", moved),
        owner.post("applications/", application(world, customer=block)),
        owner.put("applications/external/new/", application(world, customer=block, installation=block)),
    ]
    assert [problem(each) for each in attempts] == [(403, "forbidden")] * len(attempts)
    assert "2 Demo Street" not in world.api(world.rival).get(url).text
    assert owner.patch(f"installations/{site['id']}/", {"external_id": "A"}, If_Match="*").status_code == 200


@pytest.mark.parametrize("key", [None, "A"])
def test_a_site_that_is_added_for_another_company_is_hidden_from_the_customers_own(world, key):
    owner = world.api(world.installer)
    customer = owner.post("customers/", ADDRESS).json()
    site = ADDRESS | {"name": "Demo Secret", "external_id": key}
    for_the_rival(world, customer_id=customer["id"], installation=site)
    path = f"installations/{Installation.objects.get().pk}/"
    world.api(world.engineer).patch(path, {"city": "Demo Village"}, If_Match="*")
    assert problem(owner.get(path)) == (404, "not_found")
    assert owner.get("installations/").json()["results"] == []
    assert owner.get("events/", {"include": "customers"}).json()["results"] == []
