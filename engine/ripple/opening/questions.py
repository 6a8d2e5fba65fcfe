"""Why a site needs judgement: what is missing or must be judged, and by whom."""

from engine.case.machines import Converter, Inverter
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
    "unknown_filter": _GRID_DATA,  # one of the site's own is named instead
    "device_type": Opening(
        phrase("A device is not fully covered by an accepted type, so an engineer must judge it."),
        phrase("device type to check"),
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
_WITH_DOUBTED_FIELDS = ("plausibility", "measured_level", "device_type")
# By the name of an installer's field.
_REQUESTS = {
    "equipment": _EQUIPMENT,
    "emissions": Opening(
        phrase("The installer must say which disturbances the equipment emits, or that it emits none."),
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
    if about_converters := _about_converters(site, finding):
        return about_converters
    as_it_stands = Opening(finding.wording, finding.title)
    if not finding.missing or finding.id in _WITH_DOUBTED_FIELDS:
        return QUESTIONS.get(finding.id, as_it_stands)
    path = finding.missing[0]
    if path == "grid.area_emissions":  # nobody knows them, so nobody can supply them
        return _DISTURBANCE
    if path.startswith("grid"):
        return _for_grid_data(finding)
    return _REQUESTS.get(path.rpartition(".")[2], as_it_stands)


def _about_converters(site: Site, finding: Finding) -> Opening | None:
    """The question with the converters' names, if it is about their filters or their unknown emissions."""
    converters = site.placed(Converter)
    if finding.id == "unknown_filter":
        places = [place for place, converter in converters if converter.filter_unknown]
        template = _("{culprit} may have filter circuits. That is not known, so an engineer must judge.")
        gist = phrase("filter unknown")
    elif finding.id.startswith("disturbance") and finding.missing == ["installation.emissions"]:
        places = [place for place, converter in converters if converter.emissions_unknown]
        template = _("{culprit} may emit disturbances. That is not known, so an engineer must judge.")
        gist = phrase("emissions unknown")
    elif finding.id == "generation_at_connection":
        places = [place for place, inverter in site.placed(Inverter) if inverter.filter_kvar]
        template = _("{culprit} has filter circuits, whose effect an engineer must judge.")
        gist = phrase("has filter circuits")
    else:
        return None
    return Opening(sentence_about(site, places, template), gist) if places else None


def _for_grid_data(finding: Finding) -> Opening:
    """It names the data if the finding's sentence lists it."""
    fields = finding.wording.values.get("fields")
    if fields is None:
        return _GRID_DATA
    cause = phrase("The operator must first supply data on its own grid: {fields}.", fields=fields)
    return Opening(cause, _GRID_DATA.gist)
