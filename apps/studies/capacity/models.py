"""What the operator has stated for the capacity study, and the maps of hosting capacity.

A statement is never changed. The latest on a matter counts, and the earlier ones show who said what and when.
"""

from django.db import models

from apps.accounts.models import User
from apps.core.models import Record
from apps.grid.models import ConnectionPoint, Reservation, SupplyArea
from apps.jobs.models import Job, Queue
from apps.networks.models import NetworkVersion


class Statement(Record):
    """Who has stated something, and when."""

    stated_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    stated_at = models.DateTimeField()

    class Meta:
        abstract = True


class AreaSettings(Statement):
    """Whether the study is made in a supply area, and the limits that the operator has confirmed there."""

    area = models.ForeignKey(SupplyArea, models.PROTECT, related_name="+")
    is_on = models.BooleanField()
    grid = models.JSONField()  # the fields of a case's `grid` that hold in the whole area
    limits = models.JSONField()  # each planning limit by its name, also where it has its usual value
    # The fingerprint of the network whose data were stated to be complete. Empty if none was.
    complete_for = models.CharField(max_length=64, blank=True)

    def __str__(self) -> str:
        return f"Area settings {self.pk}"


class PointSettings(Statement):
    """What a connection point needs at 50 Hz beside its typed feed."""

    point = models.ForeignKey(ConnectionPoint, models.PROTECT, related_name="+")
    grid = models.JSONField()  # the fields of a case's `grid` in which it differs from the area and the feed
    # The fingerprint of the feeds whose data were stated to be complete. Empty if none were.
    complete_for = models.CharField(max_length=64, blank=True)

    def __str__(self) -> str:
        return f"Point settings {self.pk}"


class Settlement(Statement):
    """Whether a plant at one point loads the typed feed of another, or the area's network."""

    source = models.ForeignKey(ConnectionPoint, models.PROTECT, related_name="+")
    # See `Reservation.plant_id`. Without one, this holds for each plant at the source that has no answer.
    plant = models.ForeignKey(Reservation, models.PROTECT, null=True, related_name="+")
    target = models.ForeignKey(ConnectionPoint, models.PROTECT, null=True, related_name="+")  # or the network
    loads = models.BooleanField(null=True)  # None takes an earlier answer back
    routes = models.CharField(max_length=64)  # the fingerprint of how source and target were supplied

    def __str__(self) -> str:
        return f"Settlement {self.pk}"


class Overlap(Statement):
    """Whether an approval includes what a placed site draws and feeds in, or comes on top of it."""

    site = models.ForeignKey(Reservation, models.PROTECT, related_name="+")
    plant = models.ForeignKey(Reservation, models.PROTECT, related_name="+")  # see `Reservation.plant_id`
    is_included = models.BooleanField()

    def __str__(self) -> str:
        return f"Overlap {self.pk}"


class HostingMap(Job):
    """What could still be connected at each bus of an area's network, for the `grid` in `basis`."""

    task_name = "capacity.hosting_map"
    usual_queue = Queue.LONG

    area = models.ForeignKey(SupplyArea, models.PROTECT, related_name="hosting_maps")
    # None in an area that has only typed feeds.
    version = models.ForeignKey(NetworkVersion, models.PROTECT, null=True, related_name="+")
    # Set if only this point is calculated, and no whole map.
    point = models.ForeignKey(ConnectionPoint, models.CASCADE, null=True, related_name="+")
    basis = models.JSONField()
    result = models.JSONField(null=True)
    reading = models.PositiveIntegerField(default=1)  # of the network that gave the result
    done_buses = models.PositiveIntegerField(default=0)
    total_buses = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return f"Hosting map {self.pk}"
