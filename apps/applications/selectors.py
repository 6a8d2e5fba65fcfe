from django.db.models import Q, QuerySet

from apps.accounts.models import User
from apps.applications.models import Application, Attachment, Event, Revision
from apps.core.text import search_words


def applications_for(user: User) -> QuerySet[Application]:
    applications = Application.objects.select_related(
        "company", "installation__customer", "point__area", "assignee"
    )
    if user.is_engineer:
        return applications
    return applications.filter(company=user.company_id) if user.is_installer else applications.none()


def latest_revision(application: Application) -> Revision:
    return application.revisions.latest("number")


def events_for(user: User) -> QuerySet[Event]:
    if user.is_engineer:
        return Event.objects.all()
    if user.is_installer:
        return Event.objects.filter(application__company=user.company_id, internal=False)
    return Event.objects.none()


def attachments_for(user: User) -> QuerySet[Attachment]:
    submitted = Q(application__in=applications_for(user).values("pk"))
    return Attachment.objects.filter(submitted | Q(draft__user=user)).defer("content")


def matching(search: str) -> Q:
    return Q(*(Q(search_text__contains=word) for word in search_words(search)))
