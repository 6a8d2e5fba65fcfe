"""The plain words with which a capacity report opens. They hold only the applicant's own figures."""

from collections.abc import Sequence

from engine.capacity.plant import Plant
from engine.capacity.rounding import offered_kw
from engine.opening import Opening, gist_line, with_warning
from engine.report.document import Finding
from engine.wording import Phrase, phrase, rounded

FITS = phrase("The installation fits the grid within the operator's planning limits.")
_FAILURES = {
    "load_flow": phrase("The grid cannot carry this much power."),
    "voltage_rise": phrase("The feed-in would raise the voltage in the grid too much."),
    "highest_voltage": phrase("The feed-in would take the voltage in the grid above its upper limit."),
    "lowest_voltage": phrase("The installation would take the voltage in the grid below its lower limit."),
    "line_loading": phrase("A line in the grid would be overloaded."),
    "transformer_loading": phrase("A transformer in the grid would be overloaded."),
    "rapid_change": phrase("Starting or switching one unit would change the voltage too abruptly."),
    "generation_trip": phrase("The voltage would change too abruptly if the generation tripped."),
    "unbalance": phrase("The single-phase units would load the phases too unevenly."),
}
_UNSURE_OF_A_VOLTAGE = phrase("An engineer must judge the voltage, since the grid's data do not settle it.")
_UNSURE_OF_A_LOADING = phrase("An engineer must judge the loading, since a rating in the grid is not known.")
_UNSURE_OF_A_CHANGE = phrase(
    "An engineer must judge how abruptly the voltage changes, since data are missing."
)
_UNSURE_OF_A_START = phrase(
    "Starting one unit may change the voltage too abruptly. Its data sheet or a soft starter can settle that."
)
_DOUBTS = {
    "voltage_rise": _UNSURE_OF_A_VOLTAGE,
    "highest_voltage": _UNSURE_OF_A_VOLTAGE,
    "lowest_voltage": _UNSURE_OF_A_VOLTAGE,
    "line_loading": _UNSURE_OF_A_LOADING,
    "transformer_loading": _UNSURE_OF_A_LOADING,
    "rapid_change": _UNSURE_OF_A_CHANGE,
    "generation_trip": _UNSURE_OF_A_CHANGE,
    "unbalance": phrase("Whether the phases are loaded evenly enough depends on a phase that is not known."),
}


def opening_of(plant: Plant, findings: Sequence[Finding], deciding: Finding) -> Opening:
    """Returns why the verdict is what it is, and a few words for a list of many cases."""
    if deciding.status == "fail":
        cause = _FAILURES[deciding.id]
    elif deciding.id == "rapid_change" and any(path.startswith("installation") for path in deciding.missing):
        cause = _UNSURE_OF_A_START
    elif deciding.status == "review":
        cause = _DOUBTS.get(deciding.id, deciding.wording)  # the load flow's own wording gives its reason
    else:
        cause = with_warning(FITS, findings)
    return Opening(cause, _gist(plant, findings, deciding))


def _gist(plant: Plant, findings: Sequence[Finding], deciding: Finding) -> Phrase:
    """Returns the power in the direction that is tighter, with what fits or with the finding that decides."""
    hosting_kw = {each.id: each.value for each in findings if each.id.startswith("hosting_")}
    feed_in = plant.limited_kw("feed_in"), hosting_kw.get("hosting_feed_in")
    demand = plant.limited_kw("heavy_load"), hosting_kw.get("hosting_demand")
    if _tightness(*feed_in) >= _tightness(*demand) and plant.rated("feed_in"):
        (kw, fitting_kw), applied_for = feed_in, phrase("{kw} kW feed-in", kw=rounded(feed_in[0]))
    else:
        (kw, fitting_kw), applied_for = demand, phrase("{kw} kW demand", kw=rounded(demand[0]))
    if deciding.status == "pass":
        return applied_for
    if deciding.status == "fail" and fitting_kw is not None and kw > fitting_kw:
        return gist_line(applied_for, phrase("{kw} kW fit", kw=offered_kw(fitting_kw)))
    return gist_line(applied_for, deciding.title)


def _tightness(kw: float, fitting_kw: float | None) -> tuple[bool, float]:
    return fitting_kw is not None and kw > fitting_kw, kw
