"""The pages of letters: editing the letterhead, downloading a letter, and verifying one."""

from io import BytesIO

from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET

from apps.accounts.access import EVERYONE, SignedInRequest, allow
from apps.accounts.models import Role
from apps.core.pages import edit_page
from apps.letters.forms import LetterheadForm
from apps.letters.models import Letter, Letterhead
from apps.letters.selectors import issued_letters, letters_for, standing_of


@allow(Role.ADMINISTRATOR)
def letterhead(request: SignedInRequest) -> HttpResponse:
    """The page on which an administrator enters or changes the letterhead."""
    return edit_page(
        request,
        LetterheadForm,
        Letterhead.objects.first(),
        title=_("Letterhead"),
        back="letterhead",
        template="letters/letterhead.html",
    )


@allow(Role.INSTALLER, Role.ENGINEER)
@require_GET
def download(request: SignedInRequest, pk: int) -> FileResponse:
    """The PDF of a letter that the user may see."""
    return letter_file(get_object_or_404(letters_for(request.user), pk=pk))


def letter_file(letter: Letter) -> FileResponse:
    """The response that downloads a letter. It is a 404 once the customer's data has been erased."""
    if not letter.pdf:
        raise Http404
    return FileResponse(BytesIO(letter.pdf), as_attachment=True, filename=letter.file_name)


@allow(EVERYONE)
@require_GET
def verify(request: HttpRequest, code: str) -> HttpResponse:
    """The page that tells whoever holds a letter what it is worth. It shows nothing of a person or a site."""
    letter = issued_letters().filter(code=code.lower()).first()
    if letter is None:
        return render(request, "letters/verify.html", status=404)
    context = {"letter": letter, "standing": standing_of(letter), "letterhead": letter.letterhead}
    return render(request, "letters/verify.html", context)
