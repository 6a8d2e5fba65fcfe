from datetime import timedelta

from django.utils import timezone

from apps.api.models import LastPut, LoneCalculation, StoredAnswer
from apps.applications.models import Application, Draft, Event
from apps.customer_records.models import Upload
from apps.customers.models import Customer
from apps.mails.models import Mail
from apps.operations.housekeeping import tidy
from apps.webhooks.models import Delivery, Target
from tests.apps.support import posted
from tests.support.cases import figure_4_1


def test_each_thing_goes_after_its_time_and_applications_stay(world):
    Target.objects.create(url="https://crm.demo.example/", kinds=["submitted"])
    application = world.submit()
    Target.objects.update(is_active=False)
    world.step(world.engineer, application, "message", text="Demo")
    world.api(world.installer).post("calculations/", figure_4_1(14), Idempotency_Key="a")
    world.client(world.installer).post("/applications/new/", posted(world, precheck=""))
    world.client(None).post("/password/reset/", {"email": world.installer.email})
    Upload.objects.create(user=world.engineer, content=b"", uploaded_at=timezone.now())
    world.work()
    events = Event.objects.count()
    models = (Upload, StoredAnswer, LoneCalculation, Delivery, Draft, Mail, Application)
    left = dict.fromkeys(models, 1) | {
        Mail: 5
    }  # a receipt, a notice to each engineer, the message, the reset
    # After so many days, one row of each of these goes. The mails of the application's timeline stay.
    going = {
        0: [],
        2: [Upload],
        8: [StoredAnswer],
        31: [LoneCalculation, *[Mail] * 3],
        91: [Delivery],
        731: [Draft],
    }
    for days, gone in going.items():
        tidy(now=timezone.now() + timedelta(days=days))
        for model in gone:
            left[model] -= 1
        assert {model: model.objects.count() for model in models} == left
    assert Event.objects.count() == events


def test_the_fingerprint_of_a_body_goes_once_its_customer_is_erased(world):
    world.submit()
    LastPut.objects.create(
        record="customer 1",
        user=world.engineer,
        is_from_get=False,
        at=timezone.now(),
        fingerprint="a",
        customer=Customer.objects.get(),
    )
    tidy(now=timezone.now())
    assert LastPut.objects.exists()
    Customer.objects.update(erased_at=timezone.now())
    tidy(now=timezone.now())
    assert not LastPut.objects.exists()
