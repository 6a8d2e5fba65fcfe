"""What a site emits, as it acts on the grid."""

from engine.case.installation import Emission
from engine.case.machines import Converter
from engine.circuit.safe_side import NEUTRAL_LOOP
from engine.ripple.site import Site


def returns_through_the_neutral(site: Site) -> bool:
    """Whether an emitted current may be that of a single-phase unit in the public low-voltage network.

    The emissions are declared for the whole installation, so one such unit is enough.
    """
    return site.grid.level == "LV" and any(place.is_single_phase for place in site.places)


def effective_emissions(site: Site) -> list[Emission]:
    """The declared emissions, each current as the three-phase one that would cause the same voltage."""
    declared = site.installation.emissions or []
    if not returns_through_the_neutral(site):
        return declared
    return [
        each.model_copy(update={"current_a": NEUTRAL_LOOP * each.current_a}) if each.current_a else each
        for each in declared
    ]


def has_unknown_emissions(site: Site) -> bool:
    """Whether it may emit more than is declared: somebody has said so, or a needed declaration is absent."""
    installation = site.installation
    is_said = installation.emissions_unknown or any(each.emissions_unknown for each in site.all(Converter))
    return is_said or (installation.emissions is None and site.has_emitters)
