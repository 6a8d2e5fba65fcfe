"""What the maps of a network share. Plotly reads hover texts as markup, so ids and names are escaped."""

from collections.abc import Sequence
from html import escape

import numpy as np
from django.utils.translation import gettext as _

from apps.core.charts import Chart, PlotlyDict, figure, scatter
from apps.networks.buses import label_of
from engine.arrays import Floats, Indices

MOST_DRAWN = 5000
_EXTREMES_DRAWN = 500  # at each end
GREY_DOT = {"color": "#a3adb8", "size": 6}


def drawn_buses(values: Floats, marked: Sequence[int] = ()) -> Indices:
    """The buses to draw. Of a large network, these are both extremes, the marked and an even sample."""
    order = np.argsort(values)
    sample = order[:: 1 + len(order) // MOST_DRAWN]
    chosen = np.concatenate([order[:_EXTREMES_DRAWN], order[-_EXTREMES_DRAWN:], sample, marked[:MOST_DRAWN]])
    return np.unique(chosen.astype(np.intp))


def hover_label(bus_id: str, name: str) -> str:
    """How a bus is named under the pointer."""
    return escape(label_of(bus_id, name), quote=False)


def sample_note(*bus_counts: int) -> str:
    """A sentence to add to the caption if any of these numbers of buses is too great to draw them all."""
    is_sampled = any(count > MOST_DRAWN for count in bus_counts)
    return " " + _("Only a sample of the buses is drawn.") if is_sampled else ""


def branch_lines(links: list[list[int]], places: Floats, colour: str = "#9aa7b4") -> PlotlyDict:
    """One trace for these branches, with a gap at each None. It is empty if they are too many to draw."""
    x: list[float | None] = []
    y: list[float | None] = []
    if len(links) <= 2 * MOST_DRAWN:
        for link in links:
            x += [*places[link, 0].tolist(), None]
            y += [*places[link, 1].tolist(), None]
    line = {"color": colour, "width": 1}
    return scatter(x=x, y=y, mode="lines", line=line, hoverinfo="skip", showlegend=False)


def network_map(title: str, caption: str, data: list[PlotlyDict], *, is_laid_out: bool) -> Chart:
    """A chart of these traces without axes. It is to scale unless the buses are laid out."""
    to_scale = {} if is_laid_out else {"scaleanchor": "x"}
    layout = {"height": 520, "xaxis": {"visible": False}, "yaxis": {"visible": False, **to_scale}}
    if is_laid_out:
        caption += " " + _("The file has too few coordinates, so the buses are laid out.")
    return Chart(title, caption, figure(data, layout))
