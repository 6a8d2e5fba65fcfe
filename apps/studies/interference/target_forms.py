"""The forms whose questions depend on whether the target is a telecom line or a pipeline."""

from typing import Any

from django.forms import BoundField

from apps.case_forms.fields import CaseForm, is_filled
from engine.interference.face import PIPE_MATERIALS

PIPE_BASICS = ("diameter_mm", "coating_ohm_m2", "start", "end")
PIPE_PLACES = ("earths", "joints_km")

_OF_A_TELECOM_LINE = (
    "sheath",
    "sheath_curve",
    "serves_pipeline",
    "unbalanced_signalling",
    "noise_mv",
    "weighted_longitudinal_mv",
    "cores",
    "spare_cores",
    "core_diameter_mm",
    "sheath_ohm_per_km",
    "main_cable_km",
    "distribution_emf_v",
    "exchange_earth_ohm",
    "cabinet_earth_ohm",
    "arrester_eur",
    "terminations_eur",
    "reduction_unit_eur",
    "shielded_cable_eur_per_km",
    "fibre_eur_per_km",
)
_ONLY_FOR = {**dict.fromkeys(_OF_A_TELECOM_LINE, "telecom"), "pipe_earth_ohm": "pipeline"}


class TargetDependentForm(CaseForm):
    """Marks the empty inputs that suit only one kind of target, so that the style sheet can hide them.

    An input that holds a value is not marked, since nothing may count that cannot be seen.
    """

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for bound in self:
            if bound.name in _ONLY_FOR and not bound.value():
                bound.field.widget.attrs["data-only-for"] = _ONLY_FOR[bound.name]


class PipeForm(CaseForm):
    """A pipe's data, in the groups in which the page asks for them."""

    @property
    def basics(self) -> list[BoundField]:
        return [self[name] for name in PIPE_BASICS]

    @property
    def places(self) -> list[BoundField]:
        return [self[name] for name in PIPE_PLACES]

    @property
    def materials(self) -> list[BoundField]:
        """The fields that have defaults. They are folded away until one of them is filled."""
        return [self[name] for name in PIPE_MATERIALS]

    @property
    def shows_materials(self) -> bool:
        return any(map(is_filled, self.materials))
