from django.db.models import QuerySet

from apps.accounts.models import User
from apps.applications.models import Application, Revision


def applications_for(user: User) -> QuerySet[Application]:
    applications = Application.objects.select_related("company", "installation__customer", "point__area")
    if user.is_engineer:
        return applications
    return applications.filter(company=user.company) if user.is_installer else applications.none()


def latest_revision(application: Application) -> Revision:
    return application.revisions.latest("number")
