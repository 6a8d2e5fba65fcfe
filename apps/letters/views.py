from io import BytesIO

from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.applications.selectors import applications_for
from apps.core.pages import edit_page
from apps.letters.forms import LetterheadForm
from apps.letters.models import Letter, Letterhead


@allow(Role.ADMINISTRATOR)
def letterhead(request: SignedInRequest) -> HttpResponse:
    current, template = Letterhead.objects.first(), "letters/letterhead.html"
    return edit_page(
        request, LetterheadForm, current, title=_("Letterhead"), back="letterhead", template=template
    )


@allow(Role.INSTALLER, Role.ENGINEER)
@require_GET
def download(request: SignedInRequest, pk: int) -> FileResponse:
    visible = Letter.objects.filter(decision__application__in=applications_for(request.user))
    letter = get_object_or_404(visible, pk=pk, state=Letter.State.DONE)
    return FileResponse(BytesIO(letter.pdf), as_attachment=True, filename=letter.file_name)
