from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.core.language import number
from engine.ripple.rulebooks import RULEBOOKS


def rulebook_choices() -> list[tuple[str, str]]:
    return [(rulebook.id, rulebook.edition) for rulebook in RULEBOOKS.values()]


class SupplyArea(models.Model):
    """The grid that one ripple-control transmitter serves."""

    name = models.CharField(_("Name"), max_length=200, unique=True)
    rulebook = models.CharField(_("Rulebook"), max_length=40, choices=rulebook_choices)
    ripple_hz = models.JSONField()
    operate_level_pct = models.FloatField(null=True, blank=True)
    transmitter_level_pct = models.FloatField(null=True, blank=True)
    transmitter_kv = models.FloatField(null=True, blank=True)

    class Meta:
        ordering = ["name"]
        verbose_name = _("supply area")

    def __str__(self) -> str:
        return self.name

    @property
    def frequencies(self) -> str:
        return "; ".join(map(number, self.ripple_hz))


class ConnectionPoint(models.Model):
    area = models.ForeignKey(SupplyArea, models.PROTECT, related_name="points", verbose_name=_("Supply area"))
    name = models.CharField(_("Name"), max_length=200, help_text=_("Installers choose it by this name."))
    nominal_kv = models.FloatField()
    short_circuit_mva = models.FloatField(null=True, blank=True)
    measured_level_pct = models.FloatField(null=True, blank=True)
    is_open = models.BooleanField(_("Open for applications"), default=True)

    class Meta:
        ordering = ["area__name", "name"]
        verbose_name = _("connection point")
        constraints = [models.UniqueConstraint(fields=["area", "name"], name="one_name_in_an_area")]

    def __str__(self) -> str:
        return f"{self.name} ({number(self.nominal_kv)} kV)"
