from django.core.exceptions import ValidationError
from pydantic import ValidationError as ModelError

from apps.core.case_forms import case_field
from apps.core.forms import ModelForm
from apps.core.language import say
from apps.grid.models import ConnectionPoint, SupplyArea
from engine.case.faults import faults_of
from engine.case.ripple import Grid, Transmitter


class SupplyAreaForm(ModelForm):
    ripple_hz = case_field(Grid, "ripple_hz")
    operate_level_pct = case_field(Grid, "operate_level_pct")
    transmitter_level_pct = case_field(Transmitter, "level_pct")
    transmitter_kv = case_field(Transmitter, "nominal_kv")

    class Meta:
        model = SupplyArea
        fields = [
            "name",
            "rulebook",
            "ripple_hz",
            "operate_level_pct",
            "transmitter_level_pct",
            "transmitter_kv",
        ]

    def clean_ripple_hz(self) -> list[float]:
        try:
            return Grid(nominal_kv=1, ripple_hz=self.cleaned_data["ripple_hz"]).ripple_hz
        except ModelError as error:
            raise ValidationError([say(fault.wording) for fault in faults_of(error)]) from None


class ConnectionPointForm(ModelForm):
    nominal_kv = case_field(Grid, "nominal_kv")
    short_circuit_mva = case_field(Grid, "short_circuit_mva")
    measured_level_pct = case_field(Grid, "measured_level_pct")

    class Meta:
        model = ConnectionPoint
        fields = ["area", "name", "nominal_kv", "short_circuit_mva", "measured_level_pct", "is_open"]
