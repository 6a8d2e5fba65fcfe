"""The forms for supply areas, connection points and recordings."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from apps.case_forms.documents import DocumentForm, Entries, Fields, Layout
from apps.case_forms.plant_vocabulary import SERIES
from apps.core.forms import FileField, Form, ModelForm, NumberField
from apps.core.language import say
from apps.grid.models import IN_DOUBT, ConnectionPoint, SupplyArea
from apps.grid.recordings import is_same_level
from apps.grid.selectors import typed_grid
from engine import CaseError
from engine.case.face import Grid, PlantInGrid, Span, Transmitter
from engine.readers.recordings.face import QUIET_BELOW_PCT

_GRID = ("grid",)
_TRANSMITTER = ("grid", "transmitter")

AREA = Layout(
    {
        "grid": Fields(
            _GRID, Grid, ("ripple_hz", "operate_level_pct", "area_generation_kva", "tolerance_needs_review")
        ),
        "transmitter": Fields(_TRANSMITTER, Transmitter, ("level_pct", "nominal_kv")),
        "existing": Entries(("grid", "area_emissions"), ("emission",)),
        "overrides": Entries(("grid", "limit_overrides"), ("limit_override",)),
    }
)
POINT = Layout(
    {
        "grid": Fields(
            _GRID, Grid, ("nominal_kv", "short_circuit_mva", "measured_level_pct", "shared_mv_load_kw")
        ),
        "transmitter": Fields(_TRANSMITTER, Transmitter),
        "feed": Entries(("grid", "feed"), SERIES, _("The connection is at the transmitter's own busbar")),
        "abnormal": Entries(("grid", "abnormal_feeds"), ("abnormal_feed",)),
    }
)
WHOLE_GRID = AREA.with_blocks({**POINT.blocks, "grid": Fields(_GRID, Grid)})

# The engine checks whole cases, so these stand in for what a form does not hold.
ANY_AREA = {"ripple_hz": [200]}
ANY_POINT = {"nominal_kv": 420}
_ANY_INSTALLATION = {"contracted_kva": 1, "equipment": [{"type": "load", "power_kw": 1}]}


def _with_any_plant(area: dict[str, Any], point: dict[str, Any]) -> dict[str, Any]:
    return {"grid": typed_grid(area, point), "installation": _ANY_INSTALLATION}


class _GridForm(ModelForm):
    """The form of an area or a point: the row's own fields, and a `document_form` for its field `grid`."""

    layout: Layout

    def __init__(self, data: QueryDict | None = None, *args: Any, **kwargs: Any) -> None:
        super().__init__(data, *args, **kwargs)
        if data is None:
            stored = {"grid": self.instance.grid} if self.instance.pk else None
            self.document_form = DocumentForm.showing(self.layout, stored)
        else:
            self.document_form = DocumentForm(self.layout, data)

    def clean(self) -> dict[str, Any]:
        """Have the engine check the typed `grid`, and put it into the row if it is accepted."""
        values = super().clean()
        grid = self.document_form.document().get("grid", {})
        if not self.document_form.check(self._case_with(grid), PlantInGrid.model_validate):
            raise ValidationError(_("Nothing was saved yet. Correct the marked fields."))
        self.instance.grid = grid
        return values

    def _case_with(self, grid: dict[str, Any]) -> dict[str, Any]:
        """A whole case around the typed `grid`, for the engine to check."""
        raise NotImplementedError


class SupplyAreaForm(_GridForm):
    """A supply area, with the grid data that hold at all of its points."""

    layout = AREA

    class Meta:
        model = SupplyArea
        fields = ["name", "rulebook"]

    def _case_with(self, grid: dict[str, Any]) -> dict[str, Any]:
        return _with_any_plant(grid, ANY_POINT)

    def clean(self) -> dict[str, Any]:
        """Also refuse data that do not fit one of the area's points."""
        values = super().clean()
        for point in self.instance.points.all() if self.instance.pk else ():
            try:
                PlantInGrid.model_validate(_with_any_plant(self.instance.grid, point.grid))
            except CaseError as error:
                message = _("This does not fit the connection point %(point)s. %(fault)s")
                self.add_error(None, message % {"point": point, "fault": say(error.faults[0].wording)})
        return values


class ConnectionPointForm(_GridForm):
    """A connection point, with its own grid data. A level in doubt adds a box to confirm it."""

    layout = POINT
    level_is_checked = forms.BooleanField(label=_("I have checked the measured level"), required=False)

    class Meta:
        model = ConnectionPoint
        fields = ["area", "name", "is_open"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._doubted_pct = None
        if self.instance.level_is_in_doubt:
            self._doubted_pct = self.instance.grid.get("measured_level_pct")
        else:
            del self.fields["level_is_checked"]

    def clean(self) -> dict[str, Any]:
        """Also keep a doubt about the measured level, unless that level was changed or confirmed.

        The form posts the stored level again, so saving another field must not settle a doubt.
        """
        values = super().clean()
        if self._doubted_pct is not None and not values.get("level_is_checked"):
            level_pct = self.instance.grid.get("measured_level_pct")
            if level_pct is not None and is_same_level(level_pct, self._doubted_pct):
                self.instance.grid[IN_DOUBT] = True
        return values

    def _case_with(self, grid: dict[str, Any]) -> dict[str, Any]:
        if self.instance.bus and self._no_longer_fits_its_bus(grid):
            self.add_error(None, _("For this change, first detach the point from its bus."))
        area = self.cleaned_data.get("area")
        return _with_any_plant(area.grid if area else ANY_AREA, grid)

    def _no_longer_fits_its_bus(self, grid: dict[str, Any]) -> bool:
        """Whether the point gets another area, another voltage, or an MV network behind the customer."""
        stored_kv = (self.instance.grid or {}).get("nominal_kv")
        return (
            "area" in self.changed_data or grid.get("nominal_kv") != stored_kv or "shared_mv_load_kw" in grid
        )


class ReadingOptionsForm(Form):
    """The answers to what a recorder's file may leave open."""

    columns = forms.CharField(
        label=_("Columns of the signal"),
        help_text=_(
            "Their three numbers, such as 5, 6, 7, or words that only their names hold, such as “max”."
        ),
        max_length=100,
        required=False,
    )
    unit = forms.ChoiceField(
        label=_("Unit"),
        required=False,
        choices=[("", _("As the file says")), ("percent", _("Percent of Un")), ("volts", _("Volts"))],
    )
    connection = forms.ChoiceField(
        label=_("Volts were measured"),
        required=False,
        choices=[
            ("", _("As the file says")),
            ("phase_to_neutral", _("From phase to neutral")),
            ("phase_to_phase", _("Between phases")),
        ],
    )
    reference_v = NumberField(
        label=_("Reference voltage"),
        help_text=_(
            "The voltage that is 100 %: 57.7 V behind usual voltage transformers. Without it, the point's "
            "own."
        ),
        span=Span(1, 420_000),
        unit="V",
        required=False,
    )
    quiet_below_pct = NumberField(
        label=_("No telegram below"),
        help_text=_("A row whose phases all lie below this is left out."),
        span=Span(0.01, 5),
        unit="%",
        required=False,
        widget=forms.TextInput({"placeholder": QUIET_BELOW_PCT}),
    )

    def options(self) -> dict[str, Any]:
        """The answers that were given, as a recording stores them."""
        return {
            name: self.cleaned_data[name]
            for name in ReadingOptionsForm.base_fields
            if self.cleaned_data[name]
        }


class RecordingForm(ReadingOptionsForm):
    """A recorder's file, with the options for reading it."""

    file = FileField(
        label=_("Recorder's file"),
        help_text=_("CSV or XLSX, up to 50 MB: date, time and the signal in three phases."),
    )
    field_order = ["file"]
