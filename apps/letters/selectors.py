from apps.applications.models import Application
from apps.letters.models import Letter


def latest_letter(application: Application) -> Letter | None:
    letters = Letter.objects.filter(decision__application=application)
    return letters.select_related("decision__decided_by").defer("pdf").order_by("pk").last()
