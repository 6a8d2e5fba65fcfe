"""The findings that tell how much would fit in the applicant's place."""

from collections.abc import Iterator

import numpy as np

from engine.capacity.findings import finding, in_state
from engine.capacity.grid_model import GridModel
from engine.capacity.hosting.buses import least_headrooms
from engine.capacity.rounding import offered_kw
from engine.capacity.titles import TITLES
from engine.report.capacity import Headroom, LoadCase
from engine.report.document import Finding
from engine.wording import Phrase, phrase
from engine.wording import mark as _

# For each load case: the finding's id, its wording, and its wording for an upper bound.
_FINDINGS: dict[LoadCase, tuple[str, str, str]] = {
    "feed_in": (
        "hosting_feed_in",
        _("Up to {kw} kW of three-phase feed-in fit here."),
        _("At most {kw} kW of three-phase feed-in fit here. The data are incomplete, so it may be less."),
    ),
    "heavy_load": (
        "hosting_demand",
        _("Up to {kw} kW of three-phase demand fit here."),
        _("At most {kw} kW of three-phase demand fit here. The data are incomplete, so it may be less."),
    ),
}


def hosting(model: GridModel) -> Iterator[Finding]:
    """Yields the hosting capacity for feed-in and for demand, as far as there are load flows."""
    if not model.states:
        return
    for load_case, (headroom,) in least_headrooms(model, np.array([model.bus])).items():
        if headroom:
            finding_id, exact, upper_bound = _FINDINGS[load_case]
            told_kw, is_a_bound = offered_kw(headroom.kw), headroom.is_upper_bound
            wording = phrase(upper_bound if is_a_bound else exact, kw=told_kw)
            sentences = [wording, binding_limit(headroom), *in_state(headroom.state)]
            figures = {"value": headroom.kw, "rounded_value": told_kw, "unit": "kW", "bound": is_a_bound}
            yield finding(finding_id, "info", sentences, **figures)


def binding_limit(headroom: Headroom) -> Phrase:
    """Returns a sentence that names the limit which ends a hosting capacity, and its place."""
    if headroom.place is None:
        return phrase("With more, the load flow has no solution.")
    limit = Phrase(template=TITLES[headroom.limit])
    return phrase("The limit that binds is “{limit}”, at {place}.", limit=limit, place=headroom.place)
