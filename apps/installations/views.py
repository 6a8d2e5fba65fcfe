"""The parts of the equipment form that change while it is filled in."""

from django.core.exceptions import BadRequest
from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_GET, require_POST

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.core.equipment import KEY, Node
from apps.grid.selectors import open_points
from apps.installations.diagram import diagram
from apps.installations.forms import DescriptionForm
from engine.case.elements import ELEMENT_TYPES


@allow(Role.INSTALLER)
@require_GET
def new_element(request: SignedInRequest, element_type: str, parent: str, depth: int) -> HttpResponse:
    if element_type not in ELEMENT_TYPES or not KEY.fullmatch(parent):
        raise BadRequest
    return render(
        request, "equipment/node.html", {"node": Node.blank(element_type, parent, depth), "new": True}
    )


@allow(Role.INSTALLER)
@require_POST
def draw(request: SignedInRequest) -> HttpResponse:
    chosen = request.POST.get("point", "")
    point = open_points().filter(pk=chosen).first() if chosen.isascii() and chosen.isdecimal() else None
    equipment = DescriptionForm(request.POST).tree.document()
    return HttpResponse(diagram(equipment, point.nominal_kv if point else None))
