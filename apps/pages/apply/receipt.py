"""The page that confirms a submission."""

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.applications.models import Application, Event, Revision
from apps.installations.diagram import diagram
from apps.mails.models import Mail
from apps.pages.application.views import visible_application
from apps.pages.house import answers
from apps.pages.house.conversion import house_in
from apps.pages.house.forms import HouseForm
from apps.studies.lookup import all_parts, studies_on
from apps.studies.parts import PLANT


@allow(Role.INSTALLER)
@require_GET
def receipt(request: SignedInRequest, pk: int) -> HttpResponse:
    """The reference, what happens next, and what was sent in the first revision."""
    application = visible_application(request, pk)
    first = application.revisions.get(number=1)
    plant = first.parts.get(PLANT.name)
    rows = answers.party_rows(first.parties["customer"], first.parties["site"])
    context = {
        "application": application,
        "rows": rows,
        "lacks_point": plant and application.point is None,
        "mailed_to": _recipient_of_the_mail(application),
    }
    if house := house_in(first, first.parties):
        rows += answers.plant_rows(HouseForm(house, application))
    else:
        rows.append(_studies_row(first))
        if plant:
            context["diagram"] = diagram(plant, first.point.nominal_kv if first.point else None)
    if plant:
        rows.append(answers.point_row(first.point))
    sent_with_it = application.attachments.filter(uploaded_at__lte=application.submitted_at)
    if names := list(sent_with_it.values_list("name", flat=True)):
        rows.append(answers.Row(_("Attachments"), names))
    return render(request, "pages/apply/receipt.html", context)


def _studies_row(revision: Revision) -> answers.Row:
    """The studies that are made of the revision. A part's first always is, but a further one may be off."""
    made = revision.assessments.order_by("pk").values_list("cases", flat=True).first() or {}
    titles = []
    for name, part in all_parts().items():
        if name in revision.parts:
            first, *further = studies_on(part)
            titles += [str(first.title), *(str(study.title) for study in further if study.kind in made)]
    return answers.Row(_("What is to be reviewed"), titles)


def _recipient_of_the_mail(application: Application) -> str:
    """The address to which the receipt is mailed, or an empty text if it is not."""
    mailings = application.events.filter(
        kind=Event.Kind.MAIL, internal=False, data__about=Event.Kind.SUBMITTED.value
    )
    mailing = mailings.exclude(mail__state=Mail.State.FAILED).first()
    return str(mailing.data.get("recipient", "")) if mailing else ""
