"""Keeping the list of device types in the browser."""

import re

from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from apps.devices.models import DeviceType
from apps.devices.selectors import accepted_types
from tests.apps.support import form_values

TYPED = {
    "maker": "Demo",
    "model": "Sun 10",
    "kind": "photovoltaics",
    "rated_kva": "10",
    "filter_kvar": "0,3",
    "emissions": "175 Hz: 20 mA",
}
HEADINGS = "Maker;Model;Kind;Rated power (kVA);Filter (kvar);Emissions;Accepted\n"


def add(client, **changes):
    """Sends the form for a new type, and gives its errors."""
    response = client.post(reverse("new-device-type"), TYPED | changes)
    return response.context["form"].errors if response.status_code == 200 else {}


def edit(client, device, **changes):
    url = reverse("edit-device-type", args=[device.pk])
    assert client.post(url, form_values(client.get(url).text) | changes).status_code == 302
    device.refresh_from_db()


def ticks(*devices):
    return {"type": [f"{each.pk}:{each.fingerprint}" for each in devices]}


def after_the_worker(world, client, redirect):
    world.work()
    return client.get(redirect.url)


def preview(world, client, rows, headings=HEADINGS):
    file = SimpleUploadedFile("types.csv", (headings + rows).encode())
    return after_the_worker(world, client, client.post(reverse("import-device-types"), {"file": file}))


def confirm(world, client, previewed):
    pressed = client.post(previewed.request["PATH_INFO"], form_values(previewed.text))
    return after_the_worker(world, client, pressed)


def accepted_models():
    return [each.model for each in accepted_types("photovoltaics")]


def test_an_acceptance_lasts_while_the_data_stay_as_they_are(world):
    engineer, administrator = world.client(world.engineer), world.client(world.administrator)
    assert add(engineer, confirms="on") == {}
    device = DeviceType.objects.get()
    assert device.emissions == [{"frequency_hz": 175, "current_a": 0.02}]
    assert device.accepted_by == world.engineer

    edit(administrator, device, note="Report 12")
    assert device.accepted_by == world.engineer
    edit(world.client(world.second), device, filter_kvar="0", confirms="on")
    assert device.accepted_by == world.second
    edit(administrator, device, model="Sun 20", confirms="on")
    assert not device.accepted
    edit(engineer, device, confirms="on")
    edit(engineer, device, emissions="none")
    assert not device.accepted
    assert device.emissions == []


def test_the_form_refuses_what_is_unknown_doubtful_or_there_already(world):
    client = world.client(world.engineer)
    assert (
        "not known: Filter, Emissions"
        in add(client, filter_kvar="", emissions="", confirms="on")["confirms"][0]
    )
    assert "not known: Starting current" in add(client, kind="heat_pump", confirms="on")["confirms"][0]
    assert set(add(client, filter_kvar="300", emissions="some")) == {"filter_kvar", "emissions"}
    assert not DeviceType.objects.exists()
    assert add(client) == {}
    assert set(add(client, maker="DÉMO  sun", model="10")) == {"model"}


def test_several_are_accepted_together_but_only_as_they_were_seen(world):
    client = world.client(world.engineer)
    add(client, model="Sound")
    add(client, model="Blank", filter_kvar="")
    add(client, model="<b>Changed</b>")
    seen = ticks(*DeviceType.objects.all())
    DeviceType.objects.filter(model__contains="Changed").update(filter_kvar=0)
    assert world.client(world.administrator).post(reverse("accept-device-types"), seen).status_code == 403

    page = client.post(reverse("accept-device-types") + "?q=demo", seen, follow=True)
    assert accepted_models() == ["Sound"]
    assert "Demo Blank cannot be accepted" in page.text
    assert "Demo &lt;b&gt;Changed&lt;/b&gt; has been changed meanwhile" in page.text
    assert page.context["counts"] == {"all_types": 3, "accepted_types": 1, "not_accepted_types": 2}
    found = client.get(reverse("device-types"), {"q": "BLANK demo"}).context["page"].rows
    assert [each.model for each in found] == ["Blank"]

    client.post(reverse("withdraw-device-types"), seen)
    assert accepted_models() == []
    client.post(reverse("delete-device-type", args=[found[0].pk]))
    assert DeviceType.objects.count() == 2


def test_accepted_in_a_file_counts_only_for_an_engineer(world):
    engineer, administrator = world.client(world.engineer), world.client(world.administrator)
    rows = "Demo;A;PV;10;0;none;yes\nDemo;B;PV;10;0;none;yes\nDemo;C;PV;10;;;\n"
    previewed = preview(world, administrator, rows)
    assert "only an engineer can accept" in previewed.text
    assert not DeviceType.objects.exists()
    confirm(world, administrator, previewed)
    assert DeviceType.objects.count() == 3
    assert accepted_models() == []

    confirm(world, engineer, preview(world, engineer, rows))
    assert accepted_models() == ["A", "B"]

    previewed = preview(world, administrator, "DEMO;a;PV;10;0;none;yes\nDemo;B;PV;10;0,5;none;yes")
    assert dict(re.findall("<dt>(.*?)</dt><dd>(.*?)</dd>", previewed.text)) == {
        "New": "0",
        "Changed": "1",
        "Unchanged": "1",
        "No longer accepted": "1",
    }
    confirm(world, administrator, previewed)
    assert accepted_models() == ["A"]

    confirm(
        world,
        administrator,
        preview(world, administrator, "Demo;A;PV;10;Report 7", "Maker;Model;Kind;Power kW;Note\n"),
    )
    assert accepted_types("photovoltaics").get().note == "Report 7"
    confirm(world, engineer, preview(world, engineer, "Demo;A;PV;10;0;none;no"))
    assert accepted_models() == []


def test_a_file_is_imported_whole_and_only_as_previewed(world):
    client = world.client(world.engineer)
    faulty = preview(world, client, "Demo;A;PV;10;0;none\nDemo;B;PV;10;;none;yes\ndemo;a;PV;10;0;none")
    assert re.findall("<td><div>(.*?)</div></td>", faulty.text) == [
        "Demo B cannot be accepted while this is not known: Filter.",
        "Row 2 has the same maker and model.",
    ]
    assert "stamp" not in form_values(faulty.text)

    previewed = preview(world, client, "Demo;A;PV;10;0;none\nDemo;Sun 10;PV;10;0;none")
    add(client)
    again = confirm(world, client, previewed)
    assert "the stored data has changed" in again.text
    assert DeviceType.objects.count() == 1
    confirm(world, client, again)
    assert [each.filter_kvar for each in DeviceType.objects.all()] == [0, 0]
    assert world.client(world.second).get(again.request["PATH_INFO"]).status_code == 404
