"""What the operator keeps in the browser, for reading."""

from django.db.models import Q, QuerySet

from apps.accounts.models import Company, Role, User
from apps.accounts.selectors import active
from apps.api import output
from apps.api.listing import ListQuery, id_filter
from apps.api.resources import ListedResource
from apps.applications.selectors import applications_for
from apps.devices.models import DeviceType
from apps.grid.models import ConnectionPoint, SupplyArea


class PointQuery(ListQuery):
    columns = {"supply_area_id": "area"}

    supply_area_id = id_filter()


class ConnectionPoints(ListedResource):
    """A company's token sees the open ones, and those of its applications."""

    serializer_class = output.ConnectionPoint
    query = PointQuery

    def rows(self) -> QuerySet[ConnectionPoint]:
        return points_for(self.user)


class SupplyAreas(ListedResource):
    """The grid that one ripple-control transmitter serves."""

    serializer_class = output.SupplyArea

    def rows(self) -> QuerySet[SupplyArea]:
        if self.user.is_engineer:
            return SupplyArea.objects.all()
        return SupplyArea.objects.filter(pk__in=points_for(self.user).values("area"))


class DeviceTypes(ListedResource):
    """Those that an engineer has accepted. An element of such a type raises no question about its data."""

    serializer_class = output.DeviceTypeOutput

    def rows(self) -> QuerySet[DeviceType]:
        return DeviceType.objects.filter(accepted=True)


class Companies(ListedResource):
    """The installers. A company's token sees its own."""

    serializer_class = output.Company

    def rows(self) -> QuerySet[Company]:
        if self.user.is_engineer:
            return Company.objects.all()
        return Company.objects.filter(Q(pk=self.user.company_id))


class Engineers(ListedResource):
    """Those whose accounts are active. Only the operator's tokens see them."""

    serializer_class = output.Engineer
    engineers_only = ("list", "retrieve")

    def rows(self) -> QuerySet[User]:
        return active(Role.ENGINEER)


def points_for(user: User) -> QuerySet[ConnectionPoint]:
    """All points for an engineer. A company sees the open ones, and those of its applications."""
    if user.is_engineer:
        return ConnectionPoint.objects.all()
    of_its_applications = applications_for(user).values("point")
    return ConnectionPoint.objects.filter(Q(is_open=True) | Q(pk__in=of_its_applications))
