"""The map of a network, coloured by what could still be connected."""

from collections.abc import Iterator, Mapping, Sequence
from html import escape

import numpy as np
from django.utils.translation import gettext as _

from apps.core import svg
from apps.core.charts import Chart, PlotlyDict, scatter
from apps.core.language import number
from apps.networks import maps
from apps.studies.capacity.hosting.labels import label_positions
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
_MOST_LABELS = 20
_SHADES = ("#c6dbef", "#85bcdb", "#4292c6", "#1764ab", "#08306b")  # one hue, from the least room to the most
_OUTLINE = {"color": _SHADES[-1], "width": 0.7}  # so that a pale dot stands out from the page
# Where a new shade begins within each power of ten, from the finest scale to the coarsest.
_SCALES = ((1, 2, 5), (1, 3), (1,))
_POWERS_OF_TEN = range(-3, 8)


def map_chart(
    buses: Sequence[BusHosting], drawing: Drawing, direction: Direction, point_names: Mapping[str, str]
) -> Chart:
    """The network from above. `point_names` names a connection point for each bus that has one."""
    places = np.array(drawing.places)
    rooms = [room_at(bus, direction) for bus in buses]
    kw = np.array([offered_kw(room.headroom.kw) if room.headroom else _UNKNOWN_KW for room in rooms])
    is_bound = np.array([bool(room.headroom and room.headroom.is_upper_bound) for room in rooms])
    ringed = [row for row, bus in enumerate(buses) if bus.id in point_names]
    drawn = maps.drawn_buses(kw, ringed)

    def hover_text(row: int) -> str:
        label, room = maps.hover_label(buses[row].id, buses[row].name), rooms[row]
        power = f": {room.power}{_KW}" if room.headroom else ""
        return f"{label}{power}<br>{escape(room.limit, quote=False)}"

    def dots(rows: Sequence[int] | Indices, **options: object) -> PlotlyDict:
        return scatter(x=places[rows, 0].tolist(), y=places[rows, 1].tolist(), mode="markers", **options)

    data = [maps.branch_lines(drawing.links, places)]
    # The least room is drawn last, so that nothing covers it, and stands first in the legend.
    for rank, (name, marker, is_in_group) in reversed(list(enumerate(_groups(kw, is_bound)))):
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
    if 0 < len(ringed) <= _MOST_LABELS:
        names = [escape(point_names[buses[row].id], quote=False) for row in ringed]
        data.append(_labels(names, places[ringed], places))
    caption = _("The darker a bus, the more could still be connected there.")
    caption += maps.sample_note(len(buses))
    return maps.network_map(str(DIRECTIONS[direction]), caption, data, is_laid_out=drawing.is_laid_out)


def _labels(names: list[str], at: Floats, places: Floats) -> PlotlyDict:
    """The names beside the places `at`, clear of the other `places` where that is possible."""
    return scatter(
        x=at[:, 0].tolist(),
        y=at[:, 1].tolist(),
        mode="markers+text",
        marker={"size": _RING["size"], "opacity": 0},  # it keeps the text clear of the ring
        text=names,
        textposition=label_positions(at, places),
        cliponaxis=False,
        name="",
        showlegend=False,
        hoverinfo="skip",
    )


def _groups(kw: Floats, is_bound: Flags) -> Iterator[tuple[str, PlotlyDict, Flags]]:
    """The entries of the legend, each with its marker and with whether each bus belongs to it."""
    yield _("Nothing fits"), _CROSS, kw == 0
    size = 11 if len(kw) <= _MOST_LARGE_DOTS else 6
    shades = shades_of(kw)
    for shade, colour in enumerate(_SHADES):
        marker = {"color": colour, "size": size, "line": _OUTLINE}
        has_the_shade = (kw > 0) & (shades == shade)
        if (exact := has_the_shade & ~is_bound).any():
            yield _range_of(kw[exact]), marker, exact
        if (bounds := has_the_shade & is_bound).any():
            yield f"≤\N{NO-BREAK SPACE}{_range_of(kw[bounds])}", marker | {"symbol": "triangle-down"}, bounds
    yield _("No value"), maps.GREY_DOT, kw == _UNKNOWN_KW


def shades_of(kw: Floats) -> Indices:
    """The shade of each power, from 0 for the palest. The greatest power has the darkest.

    Each shade stands for at least twice the power of the one before, so a small difference looks small. Even
    steps would not do, since a busbar takes a thousand times as much as the end of a street.
    """
    for scale in _SCALES:
        edges = [step * 10.0**power for power in _POWERS_OF_TEN for step in scale]
        steps = np.searchsorted(edges, kw, side="right")
        shades = steps - steps.max() + len(_SHADES) - 1
        if (shades[kw > 0] >= 0).all():
            break
    return np.asarray(np.maximum(shades, 0))


def _range_of(kw: Floats) -> str:
    ends = dict.fromkeys([number(kw.min().item()), number(kw.max().item())])
    return "–".join(ends) + _KW
