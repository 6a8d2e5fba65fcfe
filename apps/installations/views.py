"""The parts of an equipment form that change while it is filled in."""

from django.core.exceptions import BadRequest
from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_GET, require_POST

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.case_forms.documents import DocumentForm
from apps.case_forms.equipment import KEY, KINDS, Node
from apps.grid.selectors import open_points
from apps.installations.diagram import diagram
from apps.installations.forms import DESCRIPTION


@allow(*Role)
@require_GET
def new_element(request: SignedInRequest, kind: str, parent: str, depth: int) -> HttpResponse:
    if kind not in KINDS or not KEY.fullmatch(parent):
        raise BadRequest
    return render(request, "case_forms/node.html", {"node": Node.blank(kind, parent, depth), "new": True})


@allow(Role.INSTALLER, Role.ENGINEER)
@require_POST
def draw(request: SignedInRequest) -> HttpResponse:
    chosen = request.POST.get("point", "")
    point = open_points().filter(pk=chosen).first() if chosen.isascii() and chosen.isdecimal() else None
    equipment = DocumentForm(DESCRIPTION, request.POST).trees["equipment"].document()
    return HttpResponse(diagram(equipment, point.nominal_kv if point else None))
