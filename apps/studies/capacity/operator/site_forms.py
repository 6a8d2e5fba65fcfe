"""The forms with which an engineer places an imported site, and says which approval includes it."""

from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from apps.case_forms.plant_vocabulary import UNKNOWN_PHASE
from apps.core.forms import Form, NumberField, SearchableSelect
from apps.grid.models import ConnectionPoint, Reservation, SupplyArea
from apps.installations.models import Installation
from apps.studies.capacity import fingerprints
from apps.studies.capacity.operator.settings_forms import SeenForm
from apps.studies.capacity.sites import USUAL_COS_PHI, approvals_beside, check_includes, including_approval
from engine.case.face import Span, voltage_level

_POWER = Span(0.1, 5_000_000, or_zero=True)


class PlacingForm(Form):
    """Where a site is connected, and what it draws and feeds in."""

    point = forms.ModelChoiceField(
        ConnectionPoint.objects.none(), label=_("Connection point"), widget=SearchableSelect
    )
    draws_kw = NumberField(
        label=_("It draws"), help_text=_("At heavy load. It counts in full."), span=_POWER, unit="kW"
    )
    cos_phi = NumberField(
        label=_("Power factor cos φ"),
        help_text=_("Of what it draws."),
        span=Span(0.05, 1),
        initial=USUAL_COS_PHI,
    )
    feeds_in_kw = NumberField(
        label=_("It feeds in"),
        help_text=_("At most. Enter 0 if it has no generation."),
        span=_POWER,
        unit="kW",
    )
    feeds_one_phase = forms.BooleanField(label=_("It feeds in on one phase"), required=False)

    def __init__(
        self, data: QueryDict | None, area: SupplyArea, site: Installation, placed: Reservation | None
    ) -> None:
        listed = {"point": site.point_id, "draws_kw": site.contracted_kva}
        super().__init__(data, initial=_as_typed(placed) if placed else listed)
        point: Any = self.fields["point"]
        point.queryset = area.points.all()

    def clean(self) -> dict[str, Any]:
        """Refuse a site without any power, and a single phase above low voltage."""
        values = super().clean()
        if values.get("draws_kw") == 0 and values.get("feeds_in_kw") == 0:
            self.add_error("draws_kw", _("A site that is placed must draw or feed in some power."))
        point = values.get("point")
        if point and values.get("feeds_one_phase") and voltage_level(point.nominal_kv) != "LV":
            self.add_error("feeds_one_phase", _("That is possible only in low voltage."))
        return values


def _as_typed(placed: Reservation) -> dict[str, Any]:
    """The form's values for a site as it is placed."""
    by_type = {element["type"]: element for element in placed.equipment}
    load, inverter = by_type.get("load", {}), by_type.get("inverter", {})
    return {
        "point": placed.point_id,
        "draws_kw": load.get("power_kw", 0),
        "cos_phi": load.get("cos_phi", USUAL_COS_PHI),
        "feeds_in_kw": inverter.get("rated_kva", 0),
        "feeds_one_phase": inverter.get("phase") == UNKNOWN_PHASE,
    }


class OverlapForm(SeenForm):
    """Which approval at its point includes a placed site."""

    including = forms.TypedChoiceField(
        label=_("Approval that includes this site"),
        help_text=_("While that approval stands, the site counts through it alone."),
        coerce=int,
        required=False,
    )

    def __init__(self, data: QueryDict | None, placed: Reservation) -> None:
        self.placed = placed
        self.approvals = {each.pk: each for each in approvals_beside(placed)}
        self.current = including_approval(placed)
        seen = fingerprints.of(placed.pk, list(self.approvals))
        super().__init__(data, fingerprint=seen, initial={"including": self.current and self.current.pk})
        including: Any = self.fields["including"]
        including.choices = [
            ("", _("None: each comes on top of it")),
            *((pk, _name_of(approval)) for pk, approval in self.approvals.items()),
        ]

    def clean_including(self) -> int | None:
        """Refuse an approval that is too small for the site."""
        chosen: int | None = self.cleaned_data["including"] or None
        if chosen:
            check_includes(self.approvals[chosen], self.placed)
        return chosen

    def chosen(self) -> Reservation | None:
        """The approval that the engineer has chosen."""
        return self.approvals.get(self.cleaned_data["including"])


def _name_of(approval: Reservation) -> str:
    application = approval.decision.application
    return f"{application.reference}, {application.parties['site']['name']}"
