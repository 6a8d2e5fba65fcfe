"""The single-line diagram, drawn while the equipment is being typed."""

from django.http import HttpResponse
from django.views.decorators.http import require_POST

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.case_forms.documents import DocumentForm
from apps.grid.selectors import open_points
from apps.installations.diagram import diagram
from apps.installations.forms import DESCRIPTION, typed_so_far


@allow(Role.INSTALLER, Role.ENGINEER)
@require_POST
def draw(request: SignedInRequest) -> HttpResponse:
    """Answer a posted form with the SVG of its equipment, however incomplete that still is."""
    chosen = request.POST.get("point", "")
    is_an_id = chosen.isascii() and chosen.isdecimal()
    point = open_points().filter(pk=chosen).first() if is_an_id else None
    installation = typed_so_far(DocumentForm(DESCRIPTION, request.POST))
    return HttpResponse(diagram(installation, point.nominal_kv if point else None))
