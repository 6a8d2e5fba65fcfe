from apps.applications.models import Application
from apps.letters.models import Letter


def letters_of(application: Application) -> list[Letter]:
    letters = Letter.objects.filter(decision__application=application)
    return list(letters.select_related("decision__decided_by").defer("pdf").order_by("pk"))
