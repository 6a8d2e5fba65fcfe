"""The pages on which the operator keeps supply areas."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.core.pages import edit_page
from apps.grid.forms import SupplyAreaForm
from apps.grid.models import SupplyArea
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
