"""Supply areas, their connection points, and what is reserved and recorded at a point."""

from functools import cached_property

from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.core.language import number
from apps.core.models import Record
from apps.jobs.models import Job, Queue
from engine.readers.recordings.face import MeasuredLevel
from engine.studies import area_rulebooks
from engine.wording import Phrase

# In a point's `grid`, while its measured level comes from a recording that may have been misread.
IN_DOUBT = "measured_level_in_doubt"


def rulebook_choices() -> list[tuple[str, str]]:
    """The name and edition of each rulebook that an area can follow. Migrations import this function."""
    return [(name, rulebook.edition) for name, rulebook in area_rulebooks().items()]


class SupplyArea(models.Model):
    """The grid that one ripple-control transmitter serves."""

    name = models.CharField(_("Name"), max_length=200, unique=True)
    rulebook = models.CharField(_("Rulebook"), max_length=40, choices=rulebook_choices)
    grid = models.JSONField()  # the fields of a case's `grid` that hold in the whole area
    network = models.JSONField(null=True)  # the version in use and how it is run, as in `grid.network`

    class Meta:
        ordering = ["name"]
        verbose_name = _("supply area")

    def __str__(self) -> str:
        return self.name

    @property
    def frequencies(self) -> str:
        """Its ripple frequencies in Hz, as text for a page."""
        return "; ".join(map(number, self.grid["ripple_hz"]))


class ConnectionPoint(models.Model):
    """A place in the grid for which installers can apply."""

    area = models.ForeignKey(SupplyArea, models.PROTECT, related_name="points", verbose_name=_("Supply area"))
    name = models.CharField(_("Name"), max_length=200, help_text=_("Installers choose it by this name."))
    is_open = models.BooleanField(_("Open for applications"), default=True)
    grid = models.JSONField()  # the rest of a case's `grid`
    bus = models.CharField(max_length=80, blank=True)  # in the area's network, in place of the typed feed

    class Meta:
        ordering = ["area__name", "name"]
        verbose_name = _("connection point")
        constraints = [models.UniqueConstraint(fields=["area", "name"], name="one_name_in_an_area")]

    def __str__(self) -> str:
        return f"{self.name} ({number(self.nominal_kv)} kV)"

    @property
    def nominal_kv(self) -> float:
        return float(self.grid["nominal_kv"])

    @property
    def level_is_in_doubt(self) -> bool:
        """Whether its measured level comes from a recording that may have been misread."""
        return bool((self.grid or {}).get(IN_DOUBT))


class Reservation(Record):
    """What an approved installation adds to its area, which counts toward the next one.

    An existing site that an engineer has placed at a point has one too.
    """

    point = models.ForeignKey(ConnectionPoint, models.PROTECT, related_name="reservations")
    nominal_kv = models.FloatField()
    generation_kva = models.FloatField()
    emissions = models.JSONField()
    emissions_unknown = models.BooleanField(default=False)  # it may emit more than those
    equipment = models.JSONField()
    contracted_kva = models.FloatField(null=True)  # of an approval
    export_limit_kw = models.FloatField(null=True)
    import_limit_kw = models.FloatField(null=True)
    is_released = models.BooleanField(default=False)  # its approval has ended, or its site was taken away
    is_existing_site = models.BooleanField(default=False)  # only its power is known, and nobody approved it
    is_built = models.BooleanField(default=False)  # it was put into service, at the site of its approval
    # Tells apart the sites of one application's approvals, also once their addresses are erased.
    site_number = models.PositiveIntegerField(default=0)
    prescribed_settings = models.JSONField(default=list)  # the ids of the findings that prescribe one
    # An engineer's statement that a built plant is gone. The area's totals do not follow it.
    removed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    removed_at = models.DateTimeField(null=True)
    # The first reservation of the very same plant, if only the letter is new.
    original = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")

    def __str__(self) -> str:
        return f"Reservation {self.pk}"

    @property
    def plant_id(self) -> int:
        """The reservation to which statements about this plant refer, so that they outlast a new letter."""
        return self.original_id or self.pk


class Containment(models.Model):
    """An engineer's statement that one version of the network holds a plant already, at this bus."""

    plant = models.ForeignKey(Reservation, models.PROTECT, related_name="+")  # see `Reservation.plant_id`
    version = models.CharField(max_length=20)  # as `SupplyArea.network` names it
    bus = models.CharField(max_length=80)
    marked_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    marked_at = models.DateTimeField()
    undone_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    undone_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"Containment {self.pk}"


class Recording(Job):
    """A recorder's file, and once it is read the level that it shows."""

    task_name = "grid.read_recording"
    usual_queue = Queue.LONG

    point = models.ForeignKey(ConnectionPoint, models.PROTECT, related_name="recordings")
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    file_name = models.CharField(max_length=255)
    content = models.BinaryField()
    options = models.JSONField()
    result = models.JSONField(null=True)
    level_pct = models.FloatField(null=True)
    doubt = models.JSONField(null=True)  # a `Phrase`, if the result is that of a reader that misread the file

    def __str__(self) -> str:
        return self.file_name

    @cached_property
    def measured(self) -> MeasuredLevel | None:
        """The stored result, or None until the file is read."""
        return MeasuredLevel.model_validate(self.result) if self.result else None

    @property
    def why_in_doubt(self) -> Phrase | None:
        """Why the result cannot be trusted, or None if it can."""
        return Phrase.model_validate(self.doubt) if self.doubt else None
