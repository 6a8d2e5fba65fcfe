"""The download of the list of device types."""

from collections.abc import Collection
from dataclasses import dataclass

from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role, User
from apps.devices.models import DeviceType
from apps.devices.workbooks import workbook_of
from apps.downloads.orders import File, Order
from apps.downloads.views import to_the_download


@dataclass(frozen=True)
class DeviceTypeList(Order):
    """All device types, as a workbook that can be imported again."""

    roles = (Role.ADMINISTRATOR, Role.ENGINEER)

    def may_be_about(self, application_ids: Collection[int]) -> bool:
        return False

    def prepare(self, user: User) -> File:
        return File("device-types.xlsx", workbook_of(DeviceType.objects.all()))


@allow(*DeviceTypeList.roles)
@require_GET
def export(request: SignedInRequest) -> HttpResponse:
    """Have the whole list made into a workbook."""
    return to_the_download(
        request, DeviceTypeList(), title=_("Device types"), back_url=reverse("device-types")
    )
