"""The guide values of SfB TE 1 (2024), by the names under which a case asks for them.

A guide value is a typical figure that TE 1 offers where nothing better is known.
"""

from typing import NamedTuple

from engine.wording import mark as _


class Guide(NamedTuple):
    """A guide value, with the label under which a form offers it."""

    label: str
    value: float  # at 50 Hz, where that matters


class SheathGuide(NamedTuple):
    """The reduction factor of a kind of sheath, at 50 Hz and at 16.7 Hz."""

    label: str
    value: float
    at_16_7_hz: float


class RailsGuide(NamedTuple):
    """The reduction factors of a railway's rails."""

    label: str
    value: float
    near: float  # within 3 km of the feeding substation or of the fault
    return_conductor: float | None  # table 2-8; None where the line is not electrified

    @property
    def is_electrified(self) -> bool:
        return self.return_conductor is not None


class CableEndEffect(NamedTuple):
    """The reduction factors of a kind of power cable in a double earth fault."""

    label: str
    by_length: tuple[float, ...]  # one for each of `CABLE_END_EFFECT_KM`


# Table 2-2 gives ranges. The upper end couples most.
SOILS = {
    "coal_or_minerals": Guide(_("Coal or mineral seams"), 5),
    "light_clay": Guide(_("Light clay, alluvium"), 20),
    "loam": Guide(_("Chalk, marl, loam"), 100),
    "limestone": Guide(_("Quartz, limestone, sandstone, shale"), 1000),
    "granite": Guide(_("Bedrock, slate, granite, gravel"), 10_000),
}
# Table 2-4
ENVIRONMENTS = {
    "rail_tunnel": Guide(_("Urban railway tunnel"), 0.05),
    "city_centre": Guide(_("City centre"), 0.15),
    "inner_city": Guide(_("Inner city"), 0.25),
    "outer_city": Guide(_("Outer city"), 0.35),
    "suburb": Guide(_("Suburb"), 0.4),
    "outskirts_half_open": Guide(_("Outskirts, half-open development"), 0.5),
    "outskirts_open": Guide(_("Outskirts, open development"), 0.6),
    "country_with_roads": Guide(_("Open country with roads"), 0.8),
    "country": Guide(_("Open country without roads"), 1),
}
# Table 2-5
RAILS = {
    "unelectrified": RailsGuide(_("Not electrified, 1 to 6 bonded tracks"), 0.8, 0.8, None),
    "unelectrified_station": RailsGuide(_("Not electrified, large station"), 0.6, 0.6, None),
    "tracks_1_2": RailsGuide(_("Electrified, 1 or 2 tracks"), 0.5, 0.25, 0.7),
    "tracks_3_6": RailsGuide(_("Electrified, 3 to 6 tracks"), 0.35, 0.15, 0.8),
    "tracks_7_plus": RailsGuide(_("Electrified, 7 or more tracks"), 0.2, 0.15, 1),
}
# Table 2-6
EARTH_WIRES = {
    "al_st_185_300": Guide(_("Al/St 185/35 to 300/50"), 0.62),
    "al_st_95_105": Guide(_("Al/St 95/55 or 105/75"), 0.7),
    "al_st_44": Guide(_("Al/St 44/32"), 0.77),
    "bronze_50": Guide(_("Bronze 50 mm²"), 0.75),
    "bronze_70": Guide(_("Bronze 70 mm²"), 0.69),
    "steel_50": Guide(_("Steel 50 mm²"), 0.99),
    "steel_70": Guide(_("Steel 70 mm²"), 0.98),
    "steel_copper_50": Guide(_("Steel-copper 50 mm²"), 0.84),
    "steel_copper_70": Guide(_("Steel-copper 70 mm²"), 0.78),
}
# Table 2-9, for a cable of 30 mm
SHEATHS = {
    "laminated": SheathGuide(_("Laminated sheath"), 0.92, 1),
    "lead": SheathGuide(_("Lead sheath"), 0.62, 1),
    "corrugated_steel": SheathGuide(_("Corrugated steel, up to 30 V/km"), 0.97, 1),
    "aluminium_smooth": SheathGuide(_("Smooth aluminium sheath"), 0.41, 0.77),
    "aluminium_corrugated": SheathGuide(_("Corrugated aluminium sheath"), 0.5, 0.86),
}
CORRUGATED_STEEL_V_PER_KM = 30  # the greatest voltage along that sheath at which its factor holds
# Table 2-7, up to 5 km between the faults
LINE_END_EFFECTS = {
    "one_wire_5_ohm": Guide(_("One earth wire, masts of 5 Ω"), 0.74),
    "one_wire_10_ohm": Guide(_("One earth wire, masts of 10 Ω"), 0.64),
    "two_wires_10_ohm": Guide(_("Two earth wires, masts of 10 Ω"), 0.54),
}
LINE_END_EFFECT_KM = 5
# Table 2-10, by the distance between the faults
CABLE_END_EFFECT_KM = (1, 2, 3, 5, 10)
CABLE_END_EFFECTS = {
    "pipe_bitumen": CableEndEffect(
        _("110 kV cable in a steel pipe, bitumen coating"), (0.12, 0.22, 0.31, 0.45, 0.68)
    ),
    "pipe_polyethylene": CableEndEffect(
        _("110 kV cable in a steel pipe, PE coating"), (0.02, 0.04, 0.07, 0.11, 0.21)
    ),
    "mv_nakba": CableEndEffect(_("MV cable NAKBA"), (0.06, 0.11, 0.16, 0.25, 0.43)),
    "mv_plastic": CableEndEffect(_("MV plastic cable"), (0.03, 0.06, 0.11, 0.16, 0.3)),
}


def is_railway_frequency(frequency_hz: float) -> bool:
    """Whether TE 1's figures for 16.7 Hz apply, and not those for 50 Hz."""
    return frequency_hz < 20


def standard_soil_ohm_m(frequency_hz: float) -> float:
    """Returns the resistivity in Ω·m that holds where the soil is not known (TE 1, 2.1.5)."""
    return 30 if is_railway_frequency(frequency_hz) else 50
