"""Drops what has served its purpose. Applications and all that belongs to them stay."""

from datetime import datetime, timedelta

from django.contrib.sessions.models import Session

from apps.accounts.services import delete_unconfirmed
from apps.api.feed import give_positions
from apps.api.models import LastPut, LoneCalculation, StoredAnswer
from apps.applications.models import Draft
from apps.customer_records.importer import delete_old_uploads
from apps.devices.models import TypeUpload
from apps.downloads.services import drop_expired
from apps.jobs.models import Progress
from apps.mails.models import Mail
from apps.networks.services import pack_networks_in_use
from apps.studies.lookup import all_studies
from apps.webhooks.models import Delivery


def tidy(*, now: datetime) -> None:
    """Delete each kind of passing row once it is old enough. The scheduler calls this every hour."""
    delete_unconfirmed(now=now)
    drop_expired(now=now)
    Session.objects.filter(expire_date__lt=now).delete()
    delete_old_uploads(now=now)
    TypeUpload.objects.filter(uploaded_at__lt=now - timedelta(days=1)).defer("content").delete()
    Progress.objects.filter(noted_at__lt=now - timedelta(days=1)).delete()  # of workers that have died
    Draft.objects.filter(saved_at__lt=now - timedelta(days=730)).delete()
    Mail.objects.filter(finished_at__lt=now - timedelta(days=30), events=None).delete()
    StoredAnswer.objects.filter(created_at__lt=now - timedelta(days=7)).delete()
    LastPut.objects.filter(customer__erased_at__isnull=False).delete()  # made from an erased name
    LoneCalculation.objects.filter(finished_at__lt=now - timedelta(days=30)).delete()
    Delivery.objects.filter(finished_at__lt=now - timedelta(days=90)).delete()
    for study in all_studies():
        study.tidy(now=now)
    give_positions()  # so that a first reader of the feed finds no great backlog
    pack_networks_in_use()
