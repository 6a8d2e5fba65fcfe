"""The table of device types."""

from typing import Any

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from engine.readers.face import folded


class Kind(models.TextChoices):
    """What a device is. Each value is also an `appliance` of an element in a case."""

    PHOTOVOLTAICS = "photovoltaics", _("Photovoltaics")
    BATTERY = "battery", _("Battery")
    WALLBOX = "wallbox", _("Wallbox")
    HEAT_PUMP = "heat_pump", _("Heat pump")


INVERTERS = (Kind.PHOTOVOLTAICS, Kind.BATTERY)
# What decides how a device is assessed. An engineer's acceptance holds for exactly these values.
ASSESSED_FIELDS = ("kind", "rated_kva", "filter_kvar", "emissions", "start_ratio")


def name_of(maker: str, model: str) -> str:
    """The name by which installers choose a type, and by which cases refer to it."""
    return " ".join(f"{maker} {model}".split())


class DeviceType(models.Model):
    """One model of one maker. In its data, None always means "not known" and never "none"."""

    maker = models.CharField(_("Maker"), max_length=79)
    model = models.CharField(_("Model"), max_length=120)
    name = models.CharField(max_length=200, unique=True, editable=False)
    # The name without case and accents, so that two spellings cannot make two types.
    key = models.TextField(unique=True, editable=False)
    kind = models.CharField(_("Kind of device"), max_length=20, choices=Kind)
    rated_kva = models.FloatField()
    filter_kvar = models.FloatField(null=True, blank=True)  # of an inverter; 0 if it has no filter
    # Each has `frequency_hz` and `current_a`, at the device's terminals. Empty if it emits nothing.
    emissions = models.JSONField(null=True, blank=True)
    # Of a heat pump: starting over rated current. It is 1 if a converter drives the compressor.
    start_ratio = models.FloatField(null=True, blank=True)
    note = models.CharField(_("Note"), max_length=500, blank=True)

    accepted = models.BooleanField(default=False, editable=False)
    accepted_by = models.ForeignKey(User, models.PROTECT, null=True, editable=False, related_name="+")
    accepted_at = models.DateTimeField(null=True, editable=False)
    changed_at = models.DateTimeField(default=timezone.now, editable=False)

    class Meta:
        ordering = ["key"]
        verbose_name = _("device type")

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        """Store the type under the name that its maker and model give."""
        self.set_name()
        super().save(*args, **kwargs)

    def set_name(self) -> None:
        """Make the name and the key follow the maker and the model."""
        self.name = name_of(self.maker, self.model)
        self.key = folded(self.name)

    @property
    def is_inverter(self) -> bool:
        """Whether it feeds the grid through a converter."""
        return self.kind in INVERTERS

    @property
    def element_type(self) -> str:
        """The type of element that stands for it in a case.

        The signal sees a heat pump's motor only if that is started directly.
        """
        if self.is_inverter:
            return "inverter"
        is_started_directly = self.kind == Kind.HEAT_PUMP and self.start_ratio != 1
        return "motor" if is_started_directly else "load"

    def element_fields(self) -> dict[str, Any]:
        """The fields that an accepted type gives to its element. The emissions belong to the installation."""
        fields: dict[str, Any] = {"type": self.element_type, "appliance": self.kind, "device_type": self.name}
        if self.element_type == "load":
            return fields | {"power_kw": self.rated_kva}
        fields["rated_kva"] = self.rated_kva
        if self.is_inverter and self.filter_kvar is not None:
            fields["filter_kvar"] = self.filter_kvar
        if self.element_type == "motor" and self.start_ratio is not None:
            fields["start_ratio"] = self.start_ratio
            fields["subtransient_pct"] = 100 / self.start_ratio
        return fields

    def case_document(self) -> dict[str, Any]:
        """The type as an entry of a case's `grid.device_types`. What is not known is left out."""
        document = {
            "name": self.name,
            "accepted": self.accepted,
            "kind": self.kind,
            "rated_kva": self.rated_kva,
            "filter_kvar": self.filter_kvar,
            "emissions": self.emissions,
            "start_ratio": self.start_ratio if self.element_type == "motor" else None,
        }
        return {field: value for field, value in document.items() if value is not None}
