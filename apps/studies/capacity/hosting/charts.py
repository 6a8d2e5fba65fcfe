"""The map of a network, coloured by what could still be connected."""

from collections.abc import Collection, Iterator, Sequence
from html import escape
from itertools import pairwise

import numpy as np
from django.utils.translation import gettext as _

from apps.core import svg
from apps.core.charts import Chart, PlotlyDict, scatter
from apps.core.language import number
from apps.networks import maps
from apps.studies.capacity.hosting.rows import DIRECTIONS, Direction, room_at
from engine.arrays import Flags, Floats, Indices
from engine.capacity.face import BusHosting, offered_kw
from engine.propagation.face import Drawing

_KW = "\N{NO-BREAK SPACE}kW"
_UNKNOWN_KW = -1  # stands for a bus without a value
_CROSS = {"symbol": "x", "color": svg.DANGER, "size": 9}
_RING = {"symbol": "circle-open", "color": svg.INK, "size": 17, "line": {"width": 1.5}}
_SQUARE = {"symbol": "square-open", "color": svg.INK, "size": 12}
_MOST_LARGE_DOTS = 300  # more of them would cover each other


def map_chart(
    buses: Sequence[BusHosting], drawing: Drawing, direction: Direction, with_points: Collection[str]
) -> Chart:
    """The network from above. The buses whose ids are in `with_points` are ringed."""
    places = np.array(drawing.places)
    rooms = [room_at(bus, direction) for bus in buses]
    kw = np.array([offered_kw(room.headroom.kw) if room.headroom else _UNKNOWN_KW for room in rooms])
    ringed = [row for row, bus in enumerate(buses) if bus.id in with_points]
    drawn = maps.drawn_buses(kw, ringed)

    def hover_text(row: int) -> str:
        label, room = maps.hover_label(buses[row].id, buses[row].name), rooms[row]
        power = f": {room.power}{_KW}" if room.headroom else ""
        return f"{label}{power}<br>{escape(room.limit, quote=False)}"

    def dots(rows: Sequence[int] | Indices, **options: object) -> PlotlyDict:
        return scatter(x=places[rows, 0].tolist(), y=places[rows, 1].tolist(), mode="markers", **options)

    data = [maps.branch_lines(drawing.links, places)]
    # The least room is drawn last, so that nothing covers it, and stands first in the legend.
    for rank, (name, marker, is_in_group) in reversed(list(enumerate(_groups(kw)))):
        rows = drawn[is_in_group[drawn]]
        if len(rows):
            texts = [hover_text(row) for row in rows]
            data.append(
                dots(rows, name=name, marker=marker, legendrank=rank, hovertext=texts, hoverinfo="text")
            )
    if supplies := list(range(len(buses), len(places))):
        data.append(dots(supplies, name=_("Supply"), marker=_SQUARE, hoverinfo="skip"))
    if ringed:
        data.append(dots(ringed, name=_("Connection point"), marker=_RING, hoverinfo="skip"))
    caption = _("Each bus has the colour of the power that could still be connected there.")
    caption += maps.sample_note(len(buses))
    return maps.network_map(str(DIRECTIONS[direction]), caption, data, is_laid_out=drawing.is_laid_out)


def _groups(kw: Floats) -> Iterator[tuple[str, PlotlyDict, Flags]]:
    """The entries of the legend, each with its marker and with whether each bus belongs to it."""
    yield _("Nothing fits"), _CROSS, kw == 0
    size = 10 if len(kw) <= _MOST_LARGE_DOTS else 6
    steps = list(pairwise([0, *_edges(kw[kw > 0]), np.inf]))
    shades = np.linspace(0, len(maps.SHADES) - 1, len(steps)).round().astype(int)
    for (low, high), shade in zip(steps, shades, strict=True):
        is_in_step = (kw > 0) & (kw >= low) & (kw < high)
        if is_in_step.any():
            yield _range_of(kw[is_in_step]), {"color": maps.SHADES[shade], "size": size}, is_in_step
    yield _("No value"), maps.GREY_DOT, kw == _UNKNOWN_KW


def _edges(kw: Floats) -> list[float]:
    """The powers between the shades, which give each about as many buses.

    Even steps would not do, since a busbar takes a thousand times as much as the end of a street.
    """
    shares = np.arange(1, len(maps.SHADES)) / len(maps.SHADES)
    return np.unique(np.quantile(kw, shares)).tolist() if len(kw) else []


def _range_of(kw: Floats) -> str:
    ends = dict.fromkeys([number(kw.min().item()), number(kw.max().item())])
    return "–".join(ends) + _KW
