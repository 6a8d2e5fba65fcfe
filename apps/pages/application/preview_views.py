"""The preview of a letter, which a worker draws. It decides nothing."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from io import BytesIO

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role, User
from apps.applications.models import Application
from apps.applications.orders import ApplicationOrder
from apps.applications.selectors import applications_for
from apps.assessments import decisions
from apps.assessments.models import Decision, Proposal
from apps.downloads.orders import File
from apps.downloads.selectors import download_for
from apps.downloads.services import ask_for
from apps.downloads.views import to_the_download
from apps.jobs.services import JobError
from apps.letters.content import letter_pdf
from apps.letters.selectors import required_letterhead
from apps.pages.application.forms import StepForm
from apps.pages.application.step_views import page_with_form, place_faults
from apps.pages.application.steps import form_of
from apps.pages.application.views import visible_application
from engine.progress import begin


@dataclass(frozen=True)
class _Preview(ApplicationOrder, ABC):
    """A letter that is marked as a preview. Its decision is checked again when it is drawn."""

    roles = (Role.ENGINEER,)

    @abstractmethod
    def decision(self, user: User) -> Decision:
        """The decision, which is not stored. Raises `ValidationError` if it may not be made."""

    def check(self, user: User) -> None:
        """Raise `ValidationError` if no letter could be drawn now."""
        self.decision(user)
        required_letterhead()

    def prepare(self, user: User) -> File:
        begin(_("Checking the decision"))
        try:
            decision, letterhead = self.decision(user), required_letterhead()
        except ValidationError as error:
            raise JobError(" ".join(error.messages)) from None
        begin(_("Drawing the letter"))
        return File(f"{decision.application}-preview.pdf", BytesIO(letter_pdf(decision, letterhead, None)))


@dataclass(frozen=True)
class TypedPreview(_Preview):
    """The letter of the decision that an engineer has typed."""

    typed: dict[str, str | bool | None]  # the form's fields as they were sent

    def form(self, application: Application) -> StepForm:
        """The decision's form with what was typed."""
        return form_of("decide", application, self.typed)

    def decision(self, user: User) -> Decision:
        application = self.application()
        form = self.form(application)
        if not form.is_valid():
            raise ValidationError(form.errors.as_data())
        ruling = {name: form.cleaned_data[name] for name in decisions.Ruling.__dataclass_fields__}
        return decisions.checked_decision(
            application, decisions.Ruling(**ruling), user=user, now=timezone.now()
        )


@dataclass(frozen=True)
class ProposalPreview(_Preview):
    """The letter of the decision that waits for a second signature."""

    proposal_id: int

    def decision(self, user: User) -> Decision:
        proposal = Proposal.objects.filter(pk=self.proposal_id).first()
        if proposal is None:
            raise ValidationError(_("This decision no longer waits for a signature."))
        return decisions.checked_proposal(proposal, user=user, now=timezone.now())


@allow(Role.ENGINEER)
@require_POST
def preview(request: SignedInRequest, pk: int) -> HttpResponse:
    """Have the letter of the decision in the form drawn, or show the page again with why there is none."""
    form = form_of("decide", visible_application(request, pk), request.POST)
    if form.is_valid():
        order = TypedPreview(pk, {field.name: field.data for field in form})
        try:
            order.check(request.user)
        except ValidationError as error:
            place_faults(error, form)
        else:
            download = ask_for(order, user=request.user, now=timezone.now())
            return redirect(reverse("previewed", args=[pk, download.key], fragment="preview"))
    return page_with_form(request, pk, "decide", form)


@allow(Role.ENGINEER)
@require_GET
def previewed(request: SignedInRequest, pk: int, key: str) -> HttpResponse:
    """The application's page with the typed decision still in its form, and its preview below that."""
    application = visible_application(request, pk)
    download = download_for(request.user, key, now=timezone.now())
    order = download.order if download and application.is_open else None
    if download is None or not isinstance(order, TypedPreview) or order.application_id != pk:
        return redirect(application)
    form = order.form(application)
    if not download.pending and form.is_valid():
        try:
            order.check(request.user)  # the page may have been reloaded long after
        except ValidationError as error:
            place_faults(error, form)
            return page_with_form(request, pk, "decide", form)
    return page_with_form(request, pk, "decide", form, preview=download)


@allow(Role.ENGINEER)
@require_GET
def preview_proposal(request: SignedInRequest, pk: int) -> HttpResponse:
    """Have the letter drawn of the decision that waits for a second signature."""
    proposal = get_object_or_404(Proposal, application=pk, application__in=applications_for(request.user))
    application, order = proposal.application, ProposalPreview(pk, proposal.pk)
    try:
        order.check(request.user)
    except ValidationError as error:
        messages.error(request, " ".join(error.messages))
        return redirect(application)
    title = _("Preview of the letter for %(application)s") % {"application": application}
    return to_the_download(request, order, title=title, back_url=application.get_absolute_url())
