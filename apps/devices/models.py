"""The table of device types."""

import hashlib
from typing import Any

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.imports.models import ImportRun, ListUpload
from engine.readers.face import folded


class Kind(models.TextChoices):
    """What a device is. Each value is also an `appliance` of an element in a case."""

    PHOTOVOLTAICS = "photovoltaics", _("Photovoltaics")
    BATTERY = "battery", _("Battery")
    WALLBOX = "wallbox", _("Wallbox")
    HEAT_PUMP = "heat_pump", _("Heat pump")


# What an installer would be asked without the type, and the type must therefore answer.
_NEEDED: dict[str, tuple[str, ...]] = {
    Kind.PHOTOVOLTAICS: ("filter_kvar", "emissions"),
    Kind.BATTERY: ("filter_kvar", "emissions"),
    Kind.WALLBOX: (),
    Kind.HEAT_PUMP: ("start_ratio",),
}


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
    rated_kva = models.FloatField()  # of a wallbox or a heat pump, the kW that it draws
    filter_kvar = models.FloatField(null=True, blank=True)  # 0 if it has no filter
    # Each has `frequency_hz` and `current_a`, at the device's terminals. Empty if it emits nothing.
    emissions = models.JSONField(null=True, blank=True)
    start_ratio = models.FloatField(null=True, blank=True)  # starting over rated current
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
        return self.kind in (Kind.PHOTOVOLTAICS, Kind.BATTERY)

    @property
    def assessed_data(self) -> tuple[Any, ...]:
        """What an engineer's acceptance holds for. With any other values, the type needs a new one."""
        return self.name, self.kind, self.rated_kva, self.filter_kvar, self.emissions, self.start_ratio

    @property
    def fingerprint(self) -> str:
        """A short text that changes with `assessed_data`, by which a page says what its reader saw."""
        return hashlib.sha256(repr(self.assessed_data).encode()).hexdigest()[:16]

    @property
    def unknown_data(self) -> list[str]:
        """The names of the fields that must be known before the type can be accepted, and are not."""
        return [name for name in _NEEDED[self.kind] if getattr(self, name) is None]

    def element_fields(self) -> dict[str, Any]:
        """The fields that an accepted type gives to its element. The emissions belong to the installation."""
        fields: dict[str, Any] = {"appliance": self.kind, "device_type": self.name}
        if self.is_inverter:
            fields |= {"type": "inverter", "rated_kva": self.rated_kva}
        else:
            fields |= {"type": "load", "power_kw": self.rated_kva, "start_ratio": self.start_ratio}
        fields["filter_kvar"] = self.filter_kvar
        return _without_unknown(fields)

    def case_document(self) -> dict[str, Any]:
        """The type as an entry of a case's `grid.device_types`."""
        document = {
            "name": self.name,
            "accepted": self.accepted,
            "kind": self.kind,
            "rated_kva": self.rated_kva,
            "filter_kvar": self.filter_kvar,
            "emissions": self.emissions,
            "start_ratio": self.start_ratio,
        }
        return _without_unknown(document)


class TypeUpload(ListUpload):
    """A list of device types."""


class TypeImport(ImportRun):
    """A run for a list of device types."""

    task_name = "devices.import"

    upload = models.ForeignKey(TypeUpload, models.CASCADE, related_name="runs")


def _without_unknown(fields: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if value is not None}
