"""The form of a connection point. It stands above `apps.grid`, since each study has a say in a move."""

from functools import partial

from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.core.pages import edit_page
from apps.grid.forms import ConnectionPointForm
from apps.grid.models import ConnectionPoint, SupplyArea
from apps.grid.services import lock_area
from apps.studies.lookup import all_studies


class _PointForm(ConnectionPointForm):
    def clean_area(self) -> SupplyArea:
        """Refuse another area if a study objects."""
        area: SupplyArea = self.cleaned_data["area"]
        if self.instance.pk and area.pk != self.instance.area_id:
            lock_area(self.instance.area_id)  # so that no approval comes between this check and the move
            for study in all_studies():
                if objection := study.objection_to_moving(self.instance):
                    raise ValidationError(objection)
        return area


@allow(Role.ADMINISTRATOR, Role.ENGINEER)
def edit_point(request: SignedInRequest, pk: int | None = None) -> HttpResponse:
    """Edit a connection point, or add one if there is no `pk`."""
    point = None if pk is None else get_object_or_404(ConnectionPoint, pk=pk)
    form = partial(_PointForm, initial={} if point else {"area": _likely_area(request)})
    title = point.name if point else _("New connection point")
    return edit_page(request, form, point, title=title, back="areas", template="grid/point.html")


def _likely_area(request: SignedInRequest) -> object:
    """The area that the address names, or else the only one that there is."""
    first_two = list(SupplyArea.objects.values_list("pk", flat=True)[:2])
    return request.GET.get("area") or (first_two[0] if len(first_two) == 1 else None)
