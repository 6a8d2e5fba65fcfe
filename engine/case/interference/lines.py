"""The source, which is the line that induces a voltage, and the target, in which it is induced.

A reduction factor is the share of the voltage that remains when an earthed conductor lies nearby.
"""

from itertools import pairwise
from typing import Annotated, Literal, Self, assert_never

from pydantic import AfterValidator, Field, model_validator

from engine.case.faults import FieldError
from engine.case.fields import CaseModel, Flag, Kilovolts, Span, Text, about
from engine.case.interference.currents import DoubleEarthFault, NormalOperation, ShortCircuit
from engine.case.interference.fields import Factor, Kilometre, Metres, Named, Route, Volts
from engine.case.interference.guide_values import EARTH_WIRES, ENVIRONMENTS, RAILS, SHEATHS
from engine.case.interference.pipe import Pipe
from engine.wording import mark as _
from engine.wording import phrase

CableEntry = Literal["substation", "transformer_station", "railway_earth"]
ClearanceObject = Literal["substation", "transformer_station", "mast", "rail"]

GREATEST_DISTANCE_M = 20_000
Distance = Annotated[float, Span(0, GREATEST_DISTANCE_M)]
_NAME = about(_("Name"), _("As on your drawings."))


class TargetReduction(CaseModel):
    """The reduction factors on the target's side. Each is a number or the name of a guide value."""

    sheath: Annotated[Annotated[float | str, Named(SHEATHS)] | None, about(_("Sheath"))] = None
    environment: Annotated[
        Annotated[float | str, Named(ENVIRONMENTS)] | None,
        about(_("Environment"), _("Only with the standard soil.")),
    ] = None


class SourceReduction(CaseModel):
    """The reduction factors on the source's side. They multiply."""

    earth_wire: Annotated[Annotated[float | str, Named(EARTH_WIRES)] | None, about(_("Earth wire"))] = None
    rails: Annotated[Annotated[float | str, Named(RAILS)] | None, about(_("Rails"))] = None
    power_sheath: Annotated[Factor | None, about(_("Sheath of the power cable"), _("From its maker."))] = None


class Reduction(SourceReduction, TargetReduction):
    """The factors of one section, on the side of both lines."""


class _Stretch(CaseModel):
    from_km: Annotated[Kilometre, about(_("From"), _("Counted from the route's start."))]
    to_km: Annotated[Kilometre, about(_("To"))]

    @model_validator(mode="after")
    def _ascending(self) -> Self:
        if self.to_km <= self.from_km:
            raise FieldError(phrase("A stretch must end after its start."), "to_km")
        return self


class TargetStretch(TargetReduction, _Stretch):
    """A part of the target that has reduction factors of its own."""


class SourceStretch(SourceReduction, _Stretch):
    """A part of the source that has reduction factors of its own."""


def _without_overlap(stretches: list[_Stretch]) -> list[_Stretch]:
    in_order = sorted(stretches, key=lambda stretch: stretch.from_km)
    if any(later.from_km < earlier.to_km for earlier, later in pairwise(in_order)):
        raise FieldError(phrase("Stretches must not overlap."))
    return stretches


class Section(CaseModel):
    """A straight piece of the target: its distances from the source, and its length along the source."""

    start_distance_m: Distance
    end_distance_m: Distance
    length_km: Annotated[float, Span(0.0001, 500)]
    reversed: Flag = False
    reduction: Reduction | None = None


class SheathPoint(CaseModel):
    """The factor of a steel sheath at one voltage along it."""

    v_per_km: Annotated[float, Span(0, 100_000)]
    factor: Factor


def _rising(points: list[SheathPoint]) -> list[SheathPoint]:
    rises = all(later.v_per_km > earlier.v_per_km for earlier, later in pairwise(points))
    if len(points) < 2 or not rises:
        raise FieldError(phrase("Give at least two points, by ascending voltage."))
    return points


class Target(CaseModel):
    """The telecom line or pipeline in which the voltage is induced."""

    type: Annotated[Literal["telecom", "pipeline"], about(_("Kind of line"))]
    name: Annotated[Text | None, _NAME] = None
    route: Annotated[Route | None, about(_("Route"), _("Needed unless every source has sections."))] = None
    height_m: Annotated[Metres, about(_("Height"), _("Above the ground; negative if buried."))] = 0
    reduction: TargetReduction | None = None
    stretches: Annotated[list[TargetStretch], Field(max_length=100), AfterValidator(_without_overlap)] = []
    sheath_curve: Annotated[
        Annotated[list[SheathPoint], Field(max_length=200), AfterValidator(_rising)] | None,
        about(_("Curve of a steel sheath"), _("The maker's, one row for each point: V/km, then the factor.")),
    ] = None
    length_km: Annotated[
        Annotated[float, Span(0.001, 2000)] | None,
        about(
            _("Whole length"),
            _("Of the sheath or the pipe. Without it, that of the route or of the sections."),
        ),
    ] = None
    urban: Annotated[
        Flag, about(_("In a town"), _("A densely built area, where nearer lines alone are examined."))
    ] = False
    long_distance: Annotated[Flag, about(_("Long-distance line"), _("Or a railway signalling line."))] = False
    beside_rails: Annotated[
        Flag, about(_("Beside rails"), _("It runs about 6 m from a railway's rails."))
    ] = False
    serves_pipeline: Annotated[
        Flag, about(_("Serves a pipeline"), _("It is a pipeline's own telecom line."))
    ] = False
    unbalanced_signalling: Annotated[
        Flag, about(_("Earth-unbalanced signalling"), _("Older equipment that signals against earth."))
    ] = False
    noise_mv: Annotated[Volts | None, about(_("Measured noise"), _("Between the cores, weighted."))] = None
    weighted_longitudinal_mv: Annotated[
        Volts | None, about(_("Weighted longitudinal voltage"), _("Measured in place of the noise."))
    ] = None
    fault_limit_v: Annotated[
        Annotated[float, Span(1, 10_000)] | None,
        about(_("Pipeline's limit in a fault"), _("Set by the operator.")),
    ] = None
    normal_limit_v: Annotated[
        Annotated[float, Span(1, 1000)] | None,
        about(_("Pipeline's limit in normal operation"), _("Set by the operator.")),
    ] = None
    corrosion_limit_v: Annotated[
        Annotated[float, Span(0.1, 1000)] | None,
        about(_("Pipeline's limit against corrosion"), _("Set by the operator.")),
    ] = None
    pipe: Pipe | None = None

    @property
    def is_pipeline(self) -> bool:
        """Whether the target touches the soil all along, so that the EMF on any part of it counts."""
        match self.type:
            case "pipeline":
                return True
            case "telecom":
                return False
            case _:
                assert_never(self.type)


class SecondLine(CaseModel):
    """Another overhead line beside the source, whose earth wire screens too (TE 1, eq. 13)."""

    earth_wire: Annotated[float | str, Named(EARTH_WIRES), about(_("Earth wire"))]
    distance_m: Annotated[
        float, Span(0, 50), about(_("Distance"), _("From the first line; it counts up to 50 m."))
    ]
    same_stations: Annotated[
        Flag, about(_("Same stations"), _("Both lines run between the same stations."))
    ] = False

    @model_validator(mode="after")
    def _counts(self) -> Self:
        if not self.same_stations:
            raise FieldError(
                phrase("A second line counts only if it joins the same stations."), "same_stations"
            )
        return self


class Clearance(CaseModel):
    """The distance from a part of the telecom plant to a mast, a rail or a station of the source."""

    to: Annotated[ClearanceObject, about(_("Clearance to"))]
    part: Annotated[Literal["earthed", "insulated"], about(_("Part of the telecom plant"))]
    distance_m: Annotated[
        Distance, about(_("Clear distance"), _("Between the outer edges, earthing included."))
    ]


class Source(CaseModel):
    """The overhead line, power cable or railway that induces the voltage. It has a route or sections."""

    type: Annotated[Literal["overhead_line", "cable", "railway"], about(_("Kind of line"))]
    frequency_hz: Annotated[float, Span(16, 60), about(_("Frequency"), _("50, or 16.7 for most railways."))]
    neutral: Annotated[
        Literal["low_impedance", "temporary_low_impedance", "compensated", "isolated"] | None,
        about(_("Neutral"), _("Needed, except for a railway.")),
    ] = None
    name: Annotated[Text | None, _NAME] = None
    route: Annotated[Route | None, about(_("Route"), _("Upload a route, or give sections."))] = None
    sections: Annotated[
        Annotated[list[Section], Field(min_length=1, max_length=2000)] | None,
        about(
            _("Sections"),
            _(
                "One row each: distance at the start and at the end in m, length in km, and if wanted the "
                "factors of earth wire, sheath and environment. A negative length runs backwards. Table 3-1 "
                "of TE 1 can be pasted."
            ),
        ),
    ] = None
    start_km: Annotated[
        Kilometre, about(_("Start of the sections"), _("Where they begin on the diagrams."))
    ] = 0
    height_m: Annotated[
        Metres | None,
        about(_("Conductor height"), _("Their mean above the ground; negative for a buried cable.")),
    ] = None
    least_distance_m: Annotated[
        Annotated[float, Span(0.05, 6)] | None,
        about(_("Least distance"), _("To lower the usual 6 m of a route, as for an aerial cable.")),
    ] = None
    stations_km: Annotated[
        Annotated[list[Kilometre], Field(max_length=100)] | None,
        about(_("Feeding stations"), _("Their places, counted from the route's start.")),
    ] = None
    nominal_kv: Annotated[
        Kilovolts | None, about(_("Nominal voltage"), _("With the screen, it can exempt a cable."))
    ] = None
    screen: Annotated[Literal["metal", "steel_pipe"] | None, about(_("Screen of a cable"))] = None
    cable_entry: Annotated[
        CableEntry | None,
        about(_("The target enters"), _("Its earth potential rise goes with the fault.")),
    ] = None
    return_conductor: Annotated[
        Flag, about(_("Return conductor"), _("A railway has one, and its rails are a guide value."))
    ] = False
    station_end_effect: Annotated[
        Flag,
        about(_("End effect at stations"), _("The earth wire does better in faults within 3 km of one.")),
    ] = False
    reduction: SourceReduction | None = None
    stretches: Annotated[list[SourceStretch], Field(max_length=100), AfterValidator(_without_overlap)] = []
    second_line: SecondLine | None = None
    fault: ShortCircuit | None = None
    double_earth_fault: DoubleEarthFault | None = None
    normal: NormalOperation | None = None
    clearances: list[Clearance] | None = None
    nothing_near: Annotated[
        Flag,
        about(
            _("Clearances are kept"), _("No mast, rail or station is within the distances of TE 3 table 4.")
        ),
    ] = False

    @property
    def is_railway(self) -> bool:
        """Whether the source is a catenary whose current returns through rails, and not a power line."""
        match self.type:
            case "railway":
                return True
            case "overhead_line" | "cable":
                return False
            case _:
                assert_never(self.type)

    @property
    def reductions(self) -> list[SourceReduction]:
        """Every set of factors that is given for the source: its own, its stretches' and its sections'."""
        of_sections = [section.reduction for section in self.sections or ()]
        return [each for each in (self.reduction, *self.stretches, *of_sections) if each]
