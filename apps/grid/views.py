"""The pages on which the operator keeps supply areas and connection points."""

from functools import partial

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.core.pages import edit_page
from apps.grid.forms import ConnectionPointForm, SupplyAreaForm
from apps.grid.models import ConnectionPoint, SupplyArea
from apps.grid.selectors import areas_with_totals


@allow(Role.ADMINISTRATOR, Role.ENGINEER)
def areas(request: SignedInRequest) -> HttpResponse:
    """List the areas with their points and the generation that is approved in each."""
    return render(request, "grid/areas.html", {"areas": areas_with_totals()})


@allow(Role.ADMINISTRATOR)
def edit_area(request: SignedInRequest, pk: int | None = None) -> HttpResponse:
    """Edit a supply area, or add one if there is no `pk`."""
    area = None if pk is None else get_object_or_404(SupplyArea, pk=pk)
    title = area.name if area else _("New supply area")
    return edit_page(request, SupplyAreaForm, area, title=title, back="areas", template="grid/area.html")


@allow(Role.ADMINISTRATOR, Role.ENGINEER)
def edit_point(request: SignedInRequest, pk: int | None = None) -> HttpResponse:
    """Edit a connection point, or add one if there is no `pk`."""
    point = None if pk is None else get_object_or_404(ConnectionPoint, pk=pk)
    form = partial(ConnectionPointForm, initial={} if point else {"area": _likely_area(request)})
    title = point.name if point else _("New connection point")
    return edit_page(request, form, point, title=title, back="areas", template="grid/point.html")


def _likely_area(request: SignedInRequest) -> object:
    """The area that the address names, or else the only one that there is."""
    first_two = list(SupplyArea.objects.values_list("pk", flat=True)[:2])
    return request.GET.get("area") or (first_two[0] if len(first_two) == 1 else None)
