"""An engineer completes a study of induced voltages, and those entitled download its table of sections."""

from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role, User
from apps.applications.models import Revision
from apps.applications.orders import ApplicationOrder
from apps.applications.selectors import applications_for, latest_revision
from apps.assessments.selectors import latest_assessment
from apps.assessments.services import revise_part
from apps.case_forms.documents import DocumentForm
from apps.downloads.orders import File
from apps.downloads.views import to_the_download
from apps.jobs.services import JobError
from apps.reviews.selectors import shown_calculation, shown_with_result
from apps.studies.interference.part import LINES
from apps.studies.interference.tables import workbook
from engine.progress import begin


@allow(Role.ENGINEER)
def edit_study(request: SignedInRequest, pk: int) -> HttpResponse:
    """Show a revision's lines with the operator's fields too. Posting adds the next revision."""
    revisions = Revision.objects.defer("parts")  # they can be large, and a posted form brings its own
    revision = get_object_or_404(revisions, pk=pk, application__in=applications_for(request.user))
    application = revision.application
    is_posted = request.method == "POST"
    if is_posted:
        form = DocumentForm(LINES.engineers_layout, request.POST)
    else:
        form = DocumentForm.showing(LINES.engineers_layout, revision.parts.get(LINES.name))
    latest = revision
    if is_posted and form.check(LINES.typed_in(form)):
        try:
            revise_part(
                application,
                LINES,
                LINES.typed_in(form),
                after=revision.number,
                user=request.user,
                now=timezone.now(),
            )
        except ValidationError as error:
            form.errors += error.messages
            latest = latest_revision(application)  # somebody may have added one meanwhile
        else:
            return redirect(application)
    context = {"application": application, "latest": latest, "document_form": form, "refused": is_posted}
    return render(request, "studies/interference/edit.html", context)


@dataclass(frozen=True)
class SectionTables(ApplicationOrder):
    """The section tables of the report that the application's page shows, as a workbook."""

    roles = (Role.INSTALLER, Role.ENGINEER)

    def prepare(self, user: User) -> File:
        application = self.application()
        begin(_("Reading the data"))
        report = shown_calculation(application, latest_assessment(application)).whole_report_of(
            "interference"
        )
        if report is None:
            raise JobError(_("There is no result to download at present."))
        return File(f"{application}-sections.xlsx", workbook(report.curves.sources))


@allow(*SectionTables.roles)
@require_GET
def section_table(request: SignedInRequest, pk: int) -> HttpResponse:
    """Have the section tables of an application made into a workbook."""
    application = get_object_or_404(applications_for(request.user), pk=pk)
    shown = shown_with_result(application)
    if shown is None or "interference" not in shown.cases:
        raise Http404
    title = _("Sections of %(application)s") % {"application": application}
    return to_the_download(request, SectionTables(pk), title=title, back_url=application.get_absolute_url())
