"""A steel pipe as an electrical conductor: its size, its coating, and where it is earthed or cut.

Its kilometres count along the target from its start.
"""

from typing import Annotated, Literal

from pydantic import Field

from engine.case.fields import CaseModel, Span, about
from engine.case.interference.fields import Ohms
from engine.wording import mark as _

PipeEnd = Literal["insulated", "continues"]

# The fields that have usual values as their defaults.
PIPE_MATERIALS = ("coating_mm", "coating_permittivity", "steel_ohm_mm2_per_m", "steel_permeability")
MOST_EARTHS = 200
MOST_JOINTS = 100
# Nearer to a joint than this, it is not clear on which of its sides an earth lies.
EARTH_FROM_JOINT_KM = 0.01

PipeKilometre = Annotated[float, Span(0, 1_000_000)]  # typed sections can be that long together


class PipeEarth(CaseModel):
    """An earthing point: an electrode that drains alternating current from the pipe."""

    at_km: Annotated[PipeKilometre, about(_("Place"), _("Along the pipe from its start."))]
    earth_ohm: Annotated[Ohms, about(_("Earthing resistance"), _("Of its electrode, with the decoupler."))]


class Pipe(CaseModel):
    """What is needed to calculate a pipeline's voltage to soil."""

    diameter_mm: Annotated[
        float,
        Span(10, 5000, millimetres=True),
        about(_("Outer diameter"), _("Of the steel. A pipe of DN 600 has 610 mm.")),
    ]
    coating_ohm_m2: Annotated[
        float,
        Span(1, 1e9),
        about(
            _("Specific coating resistance"),
            _("As measured against remote earth. 100 kΩ·m² are 100000 Ω·m²."),
        ),
    ]
    start: Annotated[
        PipeEnd,
        about(_("At its start the pipe"), _("If it is earthed there, add an earthing point at km 0.")),
    ]
    end: Annotated[
        PipeEnd, about(_("At its end the pipe"), _("If it is earthed there, add an earthing point there."))
    ]
    coating_mm: Annotated[float, Span(0.05, 100, millimetres=True), about(_("Thickness of the coating"))] = 3
    coating_permittivity: Annotated[
        float, Span(1, 100), about(_("Relative permittivity of the coating"), _("Polyethylene has 2.3."))
    ] = 2.3
    steel_ohm_mm2_per_m: Annotated[float, Span(0.01, 2), about(_("Resistivity of the steel"))] = 0.18
    steel_permeability: Annotated[float, Span(1, 5000), about(_("Relative permeability of the steel"))] = 300
    earths: Annotated[list[PipeEarth], Field(max_length=MOST_EARTHS)] = []
    joints_km: Annotated[
        list[PipeKilometre],
        Field(max_length=MOST_JOINTS),
        about(
            _("Insulating joints"), _("Their places along the pipe from its start. Leave out bridged ones.")
        ),
    ] = []
