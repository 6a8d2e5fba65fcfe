"""The forms for an area's settings and for a point's. Labels and ranges are those of the engine's model."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.forms import BoundField
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _
from pydantic import ValidationError as ModelError

from apps.case_forms.fields import case_field
from apps.case_forms.paths import Document
from apps.case_forms.plant_vocabulary import PLANT_VOCABULARY
from apps.core.forms import Form, NumberField
from apps.core.language import number, say
from apps.grid.models import ConnectionPoint, SupplyArea
from apps.studies.capacity import fingerprints
from apps.studies.capacity.cases import ANY_KV, is_stated_complete
from apps.studies.capacity.selectors import has_feed, latest_settings, settings_at
from apps.studies.capacity.services import AREA_FIELDS, POINT_FIELDS
from engine.capacity.face import PLANNING_LIMITS, CapacityGrid
from engine.case.face import faults_of, unit_of

CHANGED_MEANWHILE = _(
    "Someone else has changed these data since you opened the page, so nothing was saved. Look at them in a "
    "new tab, and then save again."
)


class SeenForm(Form):
    """A form that is refused once if what it shows has changed since it was opened."""

    def __init__(self, data: QueryDict | None, *, fingerprint: str, **options: Any) -> None:
        super().__init__(data, **options)
        self.fingerprint = fingerprint  # the page posts it as `seen`

    def clean(self) -> dict[str, Any]:
        """Refuse a statement about data that its author has not seen."""
        if self.data.get("seen") != self.fingerprint:
            self.add_error(None, CHANGED_MEANWHILE)
        return super().clean()


class _GridForm(SeenForm):
    """Some fields of a case's `grid`."""

    def add_grid_fields(self, names: Sequence[str]) -> None:
        """Add these fields of the engine's model."""
        for name in names:
            self.fields[name] = case_field(CapacityGrid, name, PLANT_VOCABULARY)

    def grid(self) -> Document:
        """What was typed, as fields of a `grid`."""
        known = CapacityGrid.model_fields
        return {name: each for name, each in self.cleaned_data.items() if name in known and each is not None}

    def clean(self) -> dict[str, Any]:
        """Show each fault that the engine finds between the fields."""
        values = super().clean()
        try:
            CapacityGrid.model_validate({"nominal_kv": ANY_KV} | self.grid())
        except ModelError as error:
            for fault in faults_of(error):
                name = str(fault.path[0]) if fault.path else ""
                self.add_error(name if name in self.fields else None, say(fault.wording))
        return values


class AreaSettingsForm(_GridForm):
    """The planning limits of an area, how its grid is loaded, and whether its network is complete."""

    complete = forms.BooleanField(
        label=_("The network's data are complete"),
        help_text=_(
            "Its file holds all existing loads and generation, and its switching states are all that must be "
            "assessed. This lapses when another version or other states are put to use."
        ),
        required=False,
    )

    def __init__(self, data: QueryDict | None, area: SupplyArea) -> None:
        self.latest = latest_settings(area)
        network = fingerprints.of_network(area)
        super().__init__(data, fingerprint=fingerprints.of(network, self.latest and self.latest.pk))
        self.add_grid_fields(AREA_FIELDS)
        for name in AREA_FIELDS:
            self.initial[name] = CapacityGrid.model_fields[name].default
        for name, limit in PLANNING_LIMITS.items():
            usual = _("Usual: %(value)s") % {"value": f"{number(limit.usual)} {unit_of(name)}"}
            self.fields[name] = NumberField(
                label=say(limit.label), help_text=usual, span=limit.span, unit=unit_of(name)
            )
            self.initial[name] = limit.usual
        if self.latest:
            self.initial = {**self.initial, **self.latest.grid, **self.latest.limits}
            self.initial["complete"] = self.latest.complete_for == network
        if not area.network:
            del self.fields["complete"]

    @property
    def limit_fields(self) -> list[BoundField]:
        return [self[name] for name in PLANNING_LIMITS]

    @property
    def grid_fields(self) -> list[BoundField]:
        return [self[name] for name in AREA_FIELDS]

    def grid(self) -> Document:
        """What was typed, with each limit as an override."""
        limits = {name: value for name, value in self.cleaned_data.items() if name in PLANNING_LIMITS}
        return super().grid() | {"limit_overrides": limits}


class PointSettingsForm(_GridForm):
    """What a point needs at 50 Hz beside its feed. At a bus, all that comes from the network and the area."""

    def __init__(self, data: QueryDict | None, point: ConnectionPoint) -> None:
        self.latest = settings_at(point)
        self._is_at_bus = bool(point.bus)
        seen = fingerprints.of(fingerprints.of_feeds(point), self.latest and self.latest.pk)
        super().__init__(data, fingerprint=seen)
        self.initial = {**(self.latest.grid if self.latest else {})}
        self.initial["complete"] = is_stated_complete(point, self.latest)
        if not point.bus:
            self._add_typed_fields(point)
        if has_feed(point):
            self._add_statement(
                _("The feed's data are complete"),
                _(
                    "All existing loads and generation along it are typed or placed, and so is each abnormal "
                    "switching state. This lapses when the feed is changed."
                ),
            )
        elif point.bus and point.grid.get("abnormal_feeds"):
            self._add_statement(
                _("The network's switching states cover the abnormal feeds that are typed for this point"),
                _("At 50 Hz, only the network's states are calculated. This lapses when either is changed."),
            )

    def _add_typed_fields(self, point: ConnectionPoint) -> None:
        self.add_grid_fields(POINT_FIELDS)
        self.fields["supply_swing_pct"].help_text = _("Only if it differs from the area's.")
        if typed_mva := point.grid.get("short_circuit_mva"):
            help_text = _("Only if it is below the %(power)s MVA that are typed for the point.")
            self.fields["short_circuit_mva"].help_text = help_text % {"power": number(typed_mva)}

    def _add_statement(self, label: Any, help_text: Any) -> None:
        self.fields["complete"] = forms.BooleanField(label=label, help_text=help_text, required=False)

    def grid(self) -> Document:
        """What was typed. At a bus the earlier figures are kept, for the day when the point leaves it."""
        kept = self.latest.grid if self.latest and self._is_at_bus else {}
        return {**kept, **super().grid()}
