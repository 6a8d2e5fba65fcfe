"""The limits that a rulebook sets and an operator may override. Their values are in the rulebooks."""

from dataclasses import dataclass
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from engine.case.faults import FieldError, quoted
from engine.case.fields import CaseModel, Span, Text, about, unit_of
from engine.wording import Phrase, phrase
from engine.wording import mark as _


@dataclass(frozen=True)
class Limit:
    """What a limit is called, and the values to which an operator may set it."""

    label: str
    span: Span
    ours: bool = False  # a threshold for which the sources give no number


_TOLERANCE = Span(0, 30)
_FACTOR = Span(0.01, 10)
_MULTIPLE = Span(1, 10)
_SHARE = Span(1, 100, percent=True)
_SMALL_SHARE = Span(0.01, 30)
_DETUNING = Span(1, 30, percent=True)
_POWER = Span(0, 1e7)
_HERTZ = Span(50, 5000)

LIMITS = {
    "impedance_factor_mv": Limit(_("Least impedance factor in MV"), _FACTOR),
    "impedance_factor_hv": Limit(_("Least impedance factor in HV"), _FACTOR),
    "simplified_impedance_factor": Limit(_("Least simplified impedance factor"), _FACTOR),
    "transformer_use_pct": Limit(
        _("Contracted power below which a transformer is little used"), _SHARE, ours=True
    ),
    "given_loads_pct": Limit(
        _("Share of the contracted power from which equipment counts"), _SHARE, ours=True
    ),
    "busbar_length_m": Limit(_("Length of cable that still belongs to one busbar"), Span(0, 100), ours=True),
    "filter_from_hz": Limit(_("Tuning from which a step may count as a harmonic filter"), _HERTZ, ours=True),
    "combined_share_pct": Limit(_("Least share of either branch in a combined bank"), Span(1, 50), ours=True),
    "measured_gap_pct": Limit(
        _("Greatest distance of measured rows to either side"), _SMALL_SHARE, ours=True
    ),
    "measured_match_pct": Limit(_("Greatest distance of a single measured row"), _SMALL_SHARE, ours=True),
    "capacitance_below_pct": Limit(_("Tolerance of capacitors below their rating"), _TOLERANCE, ours=True),
    "capacitance_above_pct": Limit(_("Tolerance of capacitors above their rating"), _TOLERANCE, ours=True),
    "inductance_tolerance_pct": Limit(_("Tolerance of reactors to either side"), _TOLERANCE, ours=True),
    "plain_capacitors_pct": Limit(_("Greatest share of plain capacitors below 250 Hz"), _SHARE),
    "plain_capacitors_kvar": Limit(_("Greatest output of plain capacitors from 250 Hz"), _POWER),
    "harmonic_sources_pct": Limit(_("Share of harmonic sources that calls for detuning"), _SHARE),
    "detuning_lv_pct": Limit(_("Least detuning in LV below 250 Hz"), _DETUNING),
    "detuning_from_250_hz_pct": Limit(_("Least detuning from 250 to 350 Hz"), _DETUNING),
    "detuning_above_350_hz_pct": Limit(_("Least detuning above 350 Hz"), _DETUNING),
    "blocking_tolerance_pct": Limit(_("Greatest mistuning of a blocking circuit"), _SMALL_SHARE, ours=True),
    "blocking_drop_pct": Limit(_("Greatest 50 Hz drop across a blocking circuit"), _SHARE, ours=True),
    "harmonic_band_pct": Limit(
        _("Distance within which a resonance is near a harmonic"), _SMALL_SHARE, ours=True
    ),
    "filter_ratio": Limit(_("Greatest impedance of a filter over the grid's"), _FACTOR),
    "generation_lv_kva": Limit(_("Generation at a connection point in LV"), _POWER),
    "generation_mv_kva": Limit(_("Generation at a connection point in MV"), _POWER),
    "generation_hv_kva": Limit(_("Generation at a connection point in HV"), _POWER),
    "generation_pv_kva": Limit(_("Photovoltaics at a connection point in LV"), _POWER),
    "area_generation_lv_kva": Limit(_("Generation in the area in LV"), _POWER),
    "area_generation_mv_kva": Limit(_("Generation in the area in MV"), _POWER),
    "area_generation_hv_kva": Limit(_("Generation in the area in HV"), _POWER),
    "area_generation_pv_kva": Limit(_("Photovoltaics in the area in LV"), _POWER),
    "level_drop_pct": Limit(_("Greatest drop of the level through generation"), _SHARE),
    "level_factor_lv": Limit(_("Least level over the operate level in LV"), _MULTIPLE),
    "level_factor_mv": Limit(_("Least level over the operate level in MV"), _MULTIPLE),
    "level_factor_hv": Limit(_("Least level over the operate level in HV"), _MULTIPLE),
    "level_reserve_pct": Limit(
        _("Reserve of the measured level that spares a calculation"), _SHARE, ours=True
    ),
    "highest_level_pct": Limit(_("Highest signal level"), Span(1, 30, percent=True)),
    "sigma_below_250_hz": Limit(_("Level factor σ below 250 Hz"), _MULTIPLE),
    "lv_level_rise_pct": Limit(_("Greatest rise of the level in LV"), Span(1, 500, percent=True)),
    "transmitter_mv_a": Limit(_("Greatest added current of an MV transmitter"), Span(0, 1000)),
    "transmitter_hv_a": Limit(_("Greatest added current of an HV transmitter"), Span(0, 1000)),
    "transmitter_use_pct": Limit(_("Load from which a transmitter is near its maximum"), _SHARE),
    "transmitter_vicinity_m": Limit(
        _("Length of line within which a site is at the transmitter"), Span(0, 100_000), ours=True
    ),
    "token_measures_pct": Limit(
        _("Share of the contracted power from which blocked equipment is a measure"), _SMALL_SHARE, ours=True
    ),
    "disturbance_pct": Limit(_("Greatest disturbance at the ripple frequency"), _SMALL_SHARE),
    "sideband_disturbance_pct": Limit(_("Greatest disturbance at the sidebands"), _SMALL_SHARE),
    "receiver_bandwidth_hz": Limit(_("Receivers' bandwidth to either side"), Span(0.1, 49), ours=True),
    "lighting_hz": Limit(_("Frequency above which parallel-compensated lamps need consent"), _HERTZ),
    "rectifier_hz": Limit(_("Frequency above which smoothed rectifiers matter"), _HERTZ, ours=True),
    "rectifier_share_pct": Limit(_("Share of smoothed rectifiers that counts as many"), _SHARE, ours=True),
    "scope_from_hz": Limit(_("Lowest frequency that the rulebook covers"), _HERTZ),
    "scope_to_hz": Limit(_("Highest frequency that the rulebook covers"), _HERTZ),
}


def describe_limit(name: str, value: float) -> Phrase:
    """The label of the limit with this name, followed by the value and its unit."""
    unit = f" {unit_of(name)}".rstrip()
    return phrase("{limit}: {value}{unit}", limit=Phrase(template=LIMITS[name].label), value=value, unit=unit)


def _known_limit(name: object) -> object:
    if not isinstance(name, str) or name not in LIMITS:
        raise FieldError(
            phrase(
                "{given} is not known. Accepted: {accepted}.", given=quoted(name), accepted=", ".join(LIMITS)
            )
        )
    return name


def _not_blank(text: object) -> object:
    if isinstance(text, str) and not text.strip():
        raise FieldError(phrase("This value is required."))
    return text


class LimitOverride(CaseModel):
    """The operator's own value for one of the rulebook's limits, with the reason for it."""

    limit: Annotated[str, BeforeValidator(_known_limit), Field(title=_("Limit"))]
    value: Annotated[float, Span(0, 1e7), about(_("Value"), _("In the limit's own unit."))]
    reason: Annotated[
        Text,
        BeforeValidator(_not_blank),
        about(_("Reason"), _("Only engineers read it. Applicants see the value without it.")),
    ]

    @model_validator(mode="after")
    def _in_range(self) -> Self:
        try:
            LIMITS[self.limit].span.check(self.value)
        except FieldError as error:
            raise FieldError(error.wording, "value") from None
        return self
