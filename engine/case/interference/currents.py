"""What flows in a source: in a short circuit, and in normal operation.

A diagram gives a current by the place along the source. A case holds a short circuit in the field `fault`.
"""

from itertools import pairwise
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from engine.case.faults import FieldError
from engine.case.fields import CaseModel, Span, about
from engine.case.interference.fields import Kiloamperes, Kilometre, Metres, Named, Volts
from engine.case.interference.guide_values import CABLE_END_EFFECTS, LINE_END_EFFECTS
from engine.wording import mark as _
from engine.wording import phrase

EARTH_FAULT_SHARE = 0.7  # of the three-phase current: SfB TE 1 (2024), eq. 5


class DiagramPoint(CaseModel):
    """One point of a current diagram. Its place counts from the start of the source's route."""

    at_km: Kilometre
    current_ka: Annotated[float, Span(0, 200)]


def _along_the_route(points: list[DiagramPoint]) -> list[DiagramPoint]:
    """Returns the points by rising kilometres, in whichever direction they were given.

    Two points at one place are a step in the current.
    """
    if points[0].at_km > points[-1].at_km:
        points = points[::-1]
    has_no_length = points[0].at_km == points[-1].at_km
    turns_back = any(later.at_km < earlier.at_km for earlier, later in pairwise(points))
    if has_no_length or turns_back:
        raise FieldError(phrase("Give at least two places, in their order along the route."))
    return points


Diagram = Annotated[list[DiagramPoint], Field(min_length=1, max_length=500), AfterValidator(_along_the_route)]
# Metres to the right of the source's axis, then metres above the ground.
Position = Annotated[list[Metres], Field(min_length=2, max_length=2)]
_FROM_START = about(
    _("Fed from the route's start"), _("One row for each place: km from the route's start, then kA.")
)
_FROM_END = about(_("Fed from the route's end"), _("The same, also in km from the route's start."))


class _Currents(CaseModel):
    """One current for the whole route, or a diagram for each end that feeds, and perhaps a measurement."""

    current_ka: Annotated[
        Kiloamperes | None, about(_("Current"), _("Along the whole route. Or give diagrams."))
    ] = None
    from_start: Annotated[Diagram | None, _FROM_START] = None
    from_end: Annotated[Diagram | None, _FROM_END] = None
    measured_v: Annotated[
        Volts | None, about(_("Measured voltage"), _("It replaces the calculated one."))
    ] = None
    measured_at_a: Annotated[
        Annotated[float, Span(0.01, 200_000)] | None, about(_("Current during the measurement"))
    ] = None

    @property
    def diagrams(self) -> list[list[DiagramPoint]]:
        """The diagrams that are given: none, one or both."""
        return [diagram for diagram in (self.from_start, self.from_end) if diagram]

    @property
    def greatest_ka(self) -> float:
        """The current that is given for the whole route, or else the greatest in the diagrams."""
        in_diagrams = (point.current_ka for diagram in self.diagrams for point in diagram)
        return self.current_ka or max(in_diagrams, default=0)

    def _check_current(self, estimate_ka: float | None = None) -> None:
        """Raises `FieldError` unless the current is given in one way, and a measurement is complete."""
        ways_given = [each for each in (self.current_ka, self.diagrams, estimate_ka) if each]
        if len(ways_given) != 1:
            raise FieldError(
                phrase("Give the current in exactly one way: as a value or as diagrams."), "current_ka"
            )
        if (self.measured_v is None) != (self.measured_at_a is None):
            raise FieldError(phrase("Give the measured voltage together with its current."), "measured_at_a")


class ShortCircuit(_Currents):
    """A short circuit to earth on the source, whose current returns through the soil."""

    duration_s: Annotated[
        float, Span(0.005, 86_400), about(_("Duration"), _("Until it is cleared. 150 ms is 0.15 s."))
    ]
    three_phase_ka: Annotated[
        Kiloamperes | None,
        about(_("Three-phase current I″k3"), _("To estimate the current, as 0.7 of this.")),
    ] = None
    earth_potential_rise_v: Annotated[
        Volts | None, about(_("Earth potential rise"), _("What the target picks up at a station or mast."))
    ] = None
    potential_angle_deg: Annotated[
        Annotated[float, Span(-180, 180)] | None,
        about(_("Angle of that rise"), _("Against the induced voltage. Without it, the two add.")),
    ] = None

    @property
    def greatest_ka(self) -> float:
        """The greatest current that is given, or else the estimate from the three-phase current (eq. 5)."""
        return super().greatest_ka or EARTH_FAULT_SHARE * (self.three_phase_ka or 0)

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        self._check_current(self.three_phase_ka)
        # Between two points it is 1/I that is interpolated.
        for name, diagram in (("from_start", self.from_start), ("from_end", self.from_end)):
            if any(point.current_ka == 0 for point in diagram or ()):
                raise FieldError(phrase("A fault current must be above 0."), name)
        return self


class EarthWire(CaseModel):
    """An earth wire on the mast, with its resistance and its geometric mean radius."""

    position_m: Position
    r_ohm_per_km: Annotated[float, Span(0.001, 50)]
    gmr_mm: Annotated[float, Span(0.5, 500)]


class NormalOperation(_Currents):
    """A railway's traction current, or a three-phase line's current with the places of its conductors."""

    phases_m: Annotated[
        Annotated[list[Position], Field(min_length=3, max_length=3)] | None,
        about(
            _("Phase conductors"),
            _("Three rows, L1 to L3: m to the right of the axis, then m above the ground."),
        ),
    ] = None
    earth_wires: Annotated[
        list[EarthWire],
        Field(max_length=6),
        about(
            _("Earth wires"),
            _("One row each: m to the right, height in m, Ω/km, and mean geometric radius in mm."),
        ),
    ] = []

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        self._check_current()
        places = [tuple(phase) for phase in self.phases_m or ()]
        places += [tuple(wire.position_m) for wire in self.earth_wires]
        if len(set(places)) < len(places):
            raise FieldError(phrase("Two conductors cannot be in one place."), "phases_m")
        return self


class DoubleEarthFault(CaseModel):
    """Two phases that touch earth at different places. Between those, current flows through the soil."""

    from_start_ka: Annotated[Kiloamperes | None, about(_("Fed from the route's start"))] = None
    from_end_ka: Annotated[Kiloamperes | None, about(_("Fed from the route's end"))] = None
    three_phase_ka: Annotated[
        Kiloamperes | None,
        about(_("Three-phase current I″k3"), _("To estimate the current, as √3/2 of this.")),
    ] = None
    end_effect: Annotated[
        Annotated[str, Named({**LINE_END_EFFECTS, **CABLE_END_EFFECTS}, None)] | None,
        about(_("End effect"), _("Only if neither fault lies in a station.")),
    ] = None

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        has_infeeds = bool(self.from_start_ka or self.from_end_ka)
        if has_infeeds == bool(self.three_phase_ka):
            raise FieldError(phrase("Give either the infeeds or the three-phase current."), "from_start_ka")
        return self
