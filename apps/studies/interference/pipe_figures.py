"""What the charts of a pipe's voltage to soil show, on the page and in the letter alike."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, assert_never

from django.utils.translation import gettext as _

from apps.core import svg
from apps.core.language import number
from apps.studies.interference import ink
from apps.studies.interference.ink import Line, Marks, Stroke, Symbol
from apps.studies.limit_chart import STATUS_COLOURS, recommended_remedy
from engine import Report
from engine.interference.face import PipeCurves, PipeVoltages, VoltageToSoil
from engine.wording import rounded

State = Literal["fault", "normal"]

STATE_OF_FINDING: dict[str, State] = {
    "pipe_fault_voltage": "fault",
    "pipe_normal_voltage": "normal",
    "pipe_corrosion": "normal",
}
_HEADROOM = 1.2  # the top of the axis over the highest voltage, which leaves room for its label
_JOINTS_AT = 0.08  # of the axis, since an earth often lies right beside a joint and would be hidden
_LIMIT = Stroke(svg.DANGER, 1.5, "dash")
_CORROSION_LIMIT = Stroke(STATUS_COLOURS["review"], 1.5, "dot")
_REMEDIED = Stroke(STATUS_COLOURS["pass"], 1.4)
_CURVE_WIDTH = 2.6


@dataclass(frozen=True)
class PipeFigure:
    """The voltage to soil in one state. Its points are pairs of km and volts."""

    title: str
    caption: str
    length_km: float
    top_v: float  # where the axis of the voltage ends
    curves: list[Line]  # of the pipe as it is, and then as the recommended remedy leaves it
    limits: list[Line]
    fittings: list[Marks]  # the earths and joints, which stand along the lower edge
    worst: Marks
    worst_label: str

    @property
    def label_side(self) -> int:
        """-1 if the label stands left of the worst place, 1 if right, and 0 if above, so that it fits."""
        worst_km, _volts = self.worst.points[0]
        third = min(int(3 * worst_km / self.length_km), 2)
        return 1 - third


def pipe_figures(report: Report) -> dict[State, PipeFigure]:
    """A figure for each state in which a pipe's voltage to soil was calculated."""
    pipe = report.curves.pipe
    if pipe is None:
        return {}
    return {state: _figure(report, pipe, state, voltage) for state, voltage in voltages_of(pipe).items()}


def voltages_of(pipe: PipeVoltages) -> dict[State, VoltageToSoil]:
    """The pipe's voltages in the states that were calculated."""
    both: dict[State, VoltageToSoil | None] = {"fault": pipe.fault, "normal": pipe.normal}
    return {state: voltage for state, voltage in both.items() if voltage}


def _figure(report: Report, pipe: PipeCurves, state: State, voltage: VoltageToSoil) -> PipeFigure:
    corrosion_limit_v = pipe.corrosion_limit_v if state == "normal" else None
    limits_v = [each for each in (voltage.limit_v, corrosion_limit_v) if each]
    remedied = list(_remedied(report, pipe, state, limits_v))
    # Without a remedy, the pipe may be one that a condition has changed, and not the one applied for.
    name = _("As applied for") if remedied else _("Voltage to soil")
    title, caption = _words(report, state)
    if not voltage.limit_v:
        caption += " " + _("No limit has been set.")
    worst = {"value": _shown(voltage.worst_v, limits_v), "km": number(round(voltage.worst_km, 2))}
    curves = [_curve(name, Stroke(_colour(report, state), _CURVE_WIDTH), voltage), *remedied]
    limits = list(_limits(voltage.limit_v, corrosion_limit_v, pipe.length_km))
    top_v = _top_v([*curves, *limits])
    return PipeFigure(
        title=title,
        caption=caption,
        length_km=pipe.length_km,
        top_v=top_v,
        curves=curves,
        limits=limits,
        fittings=[marks for marks in _fittings(report, pipe, _JOINTS_AT * top_v) if marks.points],
        worst=Marks(_("Worst place"), ink.WORST_PLACE, [(voltage.worst_km, voltage.worst_v)]),
        worst_label=_("%(value)s at km\N{NO-BREAK SPACE}%(km)s") % worst,
    )


def _top_v(lines: list[Line]) -> float:
    """Where the axis ends. It has a length even if nothing is induced."""
    highest_v = max(volts for line in lines for piece in line.pieces for _km, volts in piece)
    return _HEADROOM * highest_v or 1


def _words(report: Report, state: State) -> tuple[str, str]:
    """The title and the caption."""
    match state:
        case "fault":
            caption = _("Each place shows its own worst fault, so these voltages need not occur at once.")
            if any(source.fault_v and not source.fault_profile for source in report.curves.sources):
                caption = _(
                    "A fault current without diagrams is drawn as flowing along the whole line. A fault "
                    "beside the pipe can raise the places that are low here."
                )
            return _("Voltage to soil in a fault"), caption
        case "normal":
            caption = _("The lasting voltage between the pipe and the soil, from all sources together.")
            return _("Voltage to soil in normal operation"), caption
        case _:
            assert_never(state)


def _colour(report: Report, state: State) -> str:
    """The colour of the worst objection to this state. Green is kept for the remedy."""
    statuses = {each.status for each in report.findings if STATE_OF_FINDING.get(each.id) == state}
    return next((STATUS_COLOURS[each] for each in ("fail", "review") if each in statuses), svg.ACCENT)


def _curve(name: str, stroke: Stroke, voltage: VoltageToSoil) -> Line:
    return Line(name, stroke, [list(zip(voltage.km, voltage.volts, strict=True))])


def _shown(volts: float, limits_v: list[float]) -> str:
    """The voltage with its unit, never rounded across a limit."""
    nearest_limit_v = min(limits_v, key=lambda limit_v: abs(limit_v - volts), default=None)
    return _with_unit(rounded(volts, nearest_limit_v))


def _with_unit(volts: float) -> str:
    return f"{number(volts)}\N{NO-BREAK SPACE}V"


def _limits(limit_v: float | None, corrosion_limit_v: float | None, length_km: float) -> Iterator[Line]:
    for template, stroke, volts in (
        (_("Limit %(limit)s"), _LIMIT, limit_v),
        (_("Corrosion limit %(limit)s"), _CORROSION_LIMIT, corrosion_limit_v),
    ):
        if volts:
            yield Line(template % {"limit": _with_unit(volts)}, stroke, [[(0, volts), (length_km, volts)]])


def _remedied(report: Report, pipe: PipeCurves, state: State, limits_v: list[float]) -> Iterator[Line]:
    """The curve that the recommended remedy leaves. Its name says which that is, since there are several."""
    remedy = recommended_remedy(report)
    if remedy is None or remedy.kind not in pipe.remedies:
        return
    templates = {
        "earthing_points": _("With earthing points: %(value)s"),
        "insulating_joints": _("With insulating joints: %(value)s"),
        "distance": _("With more distance: %(value)s"),
    }
    if voltage := voltages_of(pipe.remedies[remedy.kind]).get(state):
        name = templates[remedy.kind] % {"value": _shown(voltage.worst_v, limits_v)}
        yield _curve(name, _REMEDIED, voltage)


def _fittings(report: Report, pipe: PipeCurves, joints_at_v: float) -> list[Marks]:
    """The earths and joints that the pipe has, and those that the recommended remedy adds."""

    def in_a_row(name: str, symbol: Symbol, places_km: list[float] | None, volts: float) -> Marks:
        return Marks(name, symbol, [(km, volts) for km in places_km or ()])

    remedy = recommended_remedy(report)
    new_km = {each.kind: each.at_km for each in report.protection if remedy and each.kind == remedy.kind}
    return [
        in_a_row(_("Earthing point"), ink.EARTH, pipe.earths_km, 0),
        in_a_row(_("Insulating joint"), ink.JOINT, pipe.joints_km, joints_at_v),
        in_a_row(_("New earthing point"), ink.NEW_EARTH, new_km.get("earthing_points"), 0),
        in_a_row(_("New insulating joint"), ink.NEW_JOINT, new_km.get("insulating_joints"), joints_at_v),
    ]
