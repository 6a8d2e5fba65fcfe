"""Why a site needs judgement: what is missing or must be judged, and by whom."""

from engine.case.machines import Inverter
from engine.opening import Opening
from engine.report.document import Finding
from engine.ripple.opening.names import sentence_about
from engine.ripple.site import Site
from engine.wording import mark as _
from engine.wording import phrase

_ABSORPTION = Opening(
    phrase("An engineer must judge whether the installation absorbs too much of the ripple signal."),
    phrase("may absorb the signal"),
)
_WEAK = Opening(
    phrase("An engineer must judge whether the ripple signal stays strong enough."),
    phrase("signal may be weak"),
)
_STRONG = Opening(
    phrase("An engineer must judge whether the ripple signal becomes too strong."),
    phrase("signal may be too strong"),
)
_REACTORS = Opening(
    phrase("An engineer must judge which reactors the capacitors need."), phrase("may need reactors")
)
_DISTURBANCE = Opening(
    phrase("An engineer must judge whether the installation disturbs the ripple signal."),
    phrase("may disturb the signal"),
)
_EQUIPMENT = Opening(
    phrase("The installer must complete the list of equipment."), phrase("equipment missing")
)
_GRID_DATA = Opening(
    phrase("The operator must complete or check the data of its grid."), phrase("grid data missing")
)

# By the id of each finding that can need judgement. It is used unless the finding lacks a field.
QUESTIONS = {
    "impedance_factor": _ABSORPTION,
    "simplified_impedance_factor": _ABSORPTION,
    "level_drop": _WEAK,
    "lowest_level": _WEAK,
    "lv_level_drop": _WEAK,
    "network_lowest_level": _WEAK,
    "highest_level": _STRONG,
    "lv_level_rise": _STRONG,
    "network_highest_level": _STRONG,
    "plain_capacitors": _REACTORS,
    "detuning": _REACTORS,
    "disturbance_at_ripple": _DISTURBANCE,
    "disturbance_at_sidebands": _DISTURBANCE,
    "description": _EQUIPMENT,
    "abnormal_level": Opening(
        phrase("An engineer must judge the ripple signal in other parts and switching states of the grid."),
        phrase("signal elsewhere in doubt"),
    ),
    "transmitter_load": Opening(
        phrase("An engineer must judge whether the ripple transmitter can bear the installation."),
        phrase("loads the transmitter"),
    ),
    "filter_absorption": Opening(
        phrase("The filter circuits give more reactive power than is used, so an engineer must judge them."),
        phrase("filters too large"),
    ),
    "generation_at_connection": Opening(
        phrase("An engineer must judge how the site's generation affects the ripple signal."),
        phrase("generation to judge"),
    ),
    "generation_in_area": Opening(
        phrase("An engineer must judge whether the area can take this generation too."),
        phrase("generation in the area"),
    ),
    "lighting": Opening(
        phrase("The lamps' capacitors may absorb the ripple signal, so they need the operator's consent."),
        phrase("lamps need consent"),
    ),
    "measured_level": Opening(
        phrase("An engineer must check the measured signal, since its recording may have been misread."),
        phrase("measurement in doubt"),
    ),
    "plausibility": Opening(
        phrase(
            "Some values are unusual. Whoever gave them must correct them, or confirm them to an engineer."
        ),
        phrase("unusual values"),
    ),
    "tolerance": Opening(
        phrase("Parts that differ slightly from their ratings may break a limit, so an engineer must judge."),
        phrase("tight tolerances"),
    ),
    "blocking_circuit": Opening(
        phrase("An engineer must judge whether the blocking circuit can work reliably."),
        phrase("blocking circuit in doubt"),
    ),
    "scope": Opening(
        phrase("The rules do not cover this ripple frequency, so an engineer must judge the installation."),
        phrase("outside the rules"),
    ),
}
# These list fields that they doubt, and not fields that they lack.
_WITH_DOUBTED_FIELDS = ("plausibility", "measured_level")
# By the name of an installer's field.
_REQUESTS = {
    "equipment": _EQUIPMENT,
    "emissions": Opening(
        phrase("The installer must say what interference the equipment emits, or that it emits none."),
        phrase("emissions missing"),
    ),
    "injected_hz": Opening(
        phrase("The installer must say at which frequencies the active filter works."),
        phrase("filter's frequencies missing"),
    ),
    "frequency_hz": Opening(
        phrase("The installer must supply a measurement near the frequency of the ripple signal."),
        phrase("measurement missing"),
    ),
    "clock_number": Opening(
        phrase("The installer must give the transformer's clock number, from its rating plate."),
        phrase("clock number missing"),
    ),
}


def question_of(site: Site, finding: Finding) -> Opening:
    """What a finding that needs judgement asks for. For a rule that no table has, it is its own sentence."""
    as_it_stands = Opening(finding.wording, finding.title)
    if finding.missing and finding.id not in _WITH_DOUBTED_FIELDS:
        if finding.missing[0].startswith("grid"):
            return _for_grid_data(finding)
        field = finding.missing[0].rpartition(".")[2]
        return _REQUESTS.get(field, as_it_stands)
    if finding.id == "generation_at_connection":
        with_filter = [place for place, inverter in site.placed(Inverter) if inverter.filter_kvar]
        if with_filter:
            template = _("{culprit} has filter circuits, whose effect an engineer must judge.")
            return Opening(sentence_about(site, with_filter, template), phrase("has filter circuits"))
    return QUESTIONS.get(finding.id, as_it_stands)


def _for_grid_data(finding: Finding) -> Opening:
    """It names the data if the finding's sentence lists it."""
    fields = finding.wording.values.get("fields")
    if fields is None:
        return _GRID_DATA
    cause = phrase("The operator must first supply data on its own grid: {fields}.", fields=fields)
    return Opening(cause, _GRID_DATA.gist)
