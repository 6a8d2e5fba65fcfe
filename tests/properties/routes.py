"""Three properties that every study of induced voltages must have, tried on a random one.

1. The same thing described another way has the same findings and values.
2. Leaving data out improves a finding only where its absence has a meaning, which the report then states.
3. A further source lowers no voltage, and improves no finding.
"""

import json
import math
from typing import NamedTuple

import shapely

from engine import CaseError, parse_case
from engine.interference.assumptions import assumptions_of
from engine.interference.exposure import exposures_of
from engine.interference.findings import findings_of
from engine.interference.induction import Induction
from tests.properties import same_study
from tests.properties.random_studies import Dice, keep_what_suits_a_pipe, random_source, random_study
from tests.support.soils import soil_of, te1_coupling

SEVERITY = {"fail": 2, "review": 1}
VOLTAGES = ("fault_emf_equipment", "fault_emf_persons", "normal_emf")
# Without the pipe's data, these findings on the EMF judge in place of those on the voltage to soil.
IN_PLACE_OF = {
    "pipe_fault_voltage": "fault_emf_persons",
    "pipe_normal_voltage": "normal_emf",
    "pipe_corrosion": "normal_emf",
}
# Routes are cut into cells, which fall otherwise in another description. Volts count where parts cancel.
SAME_SHARE = 0.005
SAME_V = 0.05
OMISSIONS_TRIED = 5
# These have a default, or their absence means that there is none.
MAY_BE_ABSENT = {
    *("method", "soil_ohm_m", "squares_add", "urban", "long_distance", "unbalanced_signalling", "noise_mv"),
    *("height_m", "least_distance_m", "start_km", "stations_km", "reduction", "stretches", "sheath_curve"),
    *("from_start", "from_end", "earth_wires", "earth_potential_rise_v", "measured_v", "cable_entry"),
    *("soil_layers", "corrosion_limit_v", "earths", "joints_km", "coating_mm", "coating_permittivity"),
    *("steel_ohm_mm2_per_m", "steel_permeability"),
}
REQUIRED = {"kind", "crs", "target", "sources", "type", "frequency_hz", "neutral", "route", "sections"}
REQUIRED |= {"duration_s", "current_ka", "three_phase_ka", "measured_at_a"}
REQUIRED |= {"diameter_mm", "coating_ohm_m2", "start", "end"}
LISTS = ("clearances", "stations_km", "stretches", "earth_wires", "earths", "joints_km")


class Result(NamedTuple):
    """A case's findings by their ids, and the fields that its assumptions name."""

    findings: dict
    assumed_paths: set

    def severity(self, name):
        if name not in self.findings:
            name = IN_PLACE_OF.get(name)
        return SEVERITY.get(self.findings[name].status, 0) if name in self.findings else 0

    def value(self, name):
        return (self.findings[name].value or 0) if name in self.findings else 0


def violations(seed: int) -> list[str]:
    """Returns a description of each property that the study of this seed breaks."""
    dice = Dice(seed)
    document = copied(random_study(dice))
    result = result_of(document)
    checks = (described_otherwise, with_a_far_tail, with_less_data, with_another_source)
    return [f"seed {seed}: {each}" for check in checks for each in check(document, result, dice)]


def copied(document):
    """Returns a copy in which no two parts are the same object."""
    return json.loads(json.dumps(document))


def result_of(document):
    """Assesses the case without the cross-check, the curves and the protection, which take most time."""
    case = parse_case(document)
    induction = Induction(case, exposures_of(case), case.method)
    findings = {each.id: each for each in findings_of(induction)}
    return Result(findings, {path for each in assumptions_of(induction) for path in each.paths})


def described_otherwise(document, result, dice):
    """Yields where the case breaks property 1."""
    for rewrite in same_study.REWRITES:
        other = copied(document)
        rewrite(other, dice)
        if other != document:
            yield from (f"{rewrite.__name__}: {each}" for each in differences(result, result_of(other)))


def differences(before, after, further_v=None):
    """Yields each finding whose value or status differs. `further_v` widens the tolerance of some."""
    for name in sorted({*before.findings, *after.findings} - {"marking"}):
        old = before.value(name)
        new = after.value(name)
        allowed = SAME_SHARE * old + SAME_V + (further_v or {}).get(name, 0)
        if abs(new - old) > allowed:
            yield f"{name} goes from {old:.5g} to {new:.5g}"
        on_the_edge = any(is_on_the_edge(each.findings.get(name), allowed) for each in (before, after))
        if before.severity(name) != after.severity(name) and not on_the_edge:
            yield f"{name} changes its status"


def is_on_the_edge(found, allowed):
    """Whether so small a change can carry one of its voltages across a limit, or criterion 1 across 35."""
    if found is None:
        return False
    if any(
        each.name == "criterion_1" and math.isclose(each.value, 35, rel_tol=0.02) for each in found.working
    ):
        return True
    volts = [
        found.value or 0,
        *(each.value for each in found.working if each.name in ("trial_v", "end_to_end_v")),
    ]
    limits = (found.limit, found.limit / 5) if found.limit else ()
    return any(abs(each - limit) <= allowed for each in volts for limit in limits)


def with_a_far_tail(document, result, dice):
    """Yields where a far tail adds more than it could induce.

    Cases in which the target's length counts, as that of a pipe or a steel sheath, are not tried.
    """
    target = document["target"]
    sources = document["sources"]
    counts_length = target["type"] == "pipeline" or "sheath_curve" in target or "corrugated" in str(target)
    is_measured = "measured_v" in str(sources)
    if counts_length or is_measured or not all(is_near(target, each, margin_m=50) for each in sources):
        return
    without = copied(document)
    same_study.lead_away(without)
    tailed = copied(without)
    same_study.add_a_far_tail(tailed, dice)
    fault_v = max(tail_v(document, each, "fault") for each in sources)
    further_v = dict.fromkeys(("fault_emf_equipment", "fault_emf_persons", "cable_entry"), fault_v)
    further_v["normal_emf"] = sum(tail_v(document, each, "normal") for each in sources)
    found = differences(result_of(without), result_of(tailed), further_v)
    yield from (f"add_a_far_tail: {each}" for each in found)


def tail_v(document, source, state):
    """Returns twice what the greatest current induces in the tail under `te1`, as bends count twice."""
    currents = source.get(state, {})
    points = [currents, *currents.get("from_start", ()), *currents.get("from_end", ())]
    ka = max(each.get("current_ka") or each.get("three_phase_ka", 0) for each in points)
    hz = source["frequency_hz"]
    ohm_per_km = te1_coupling(hz, soil_of(document, hz))(0.8 * same_study.TAIL_M)
    return 2 * 1000 * ka * ohm_per_km * same_study.TAIL_KM


def nearest_m(target, source):
    if "route" in source:
        return shapely.distance(shapely.linestrings(source["route"]), shapely.linestrings(target["route"]))
    return min(each[end] for each in source["sections"] for end in ("start_distance_m", "end_distance_m"))


def is_near(target, source, margin_m=0):
    """Whether the source comes within the distance of TE 1, table 2-1."""
    within_m = (250 if target.get("urban") else 1000) * (2 if target.get("long_distance") else 1)
    return nearest_m(target, source) <= within_m - margin_m


def with_less_data(document, result, dice):
    """Yields where the case breaks property 2. A few of its optional fields are left out, one at a time."""
    count = len(list(optional_fields(document)))
    for index in dice.rng.permutation(count)[:OMISSIONS_TRIED]:
        less = copied(document)
        path, holder, name, source = list(optional_fields(less))[index]
        if name in LISTS and dice.chance(0.5):
            holder[name] = []
        else:
            del holder[name]
        if name == "measured_v":
            del holder["measured_at_a"]
        try:
            after = result_of(less)
        except CaseError:
            continue
        improved = [each for each in result.findings if after.severity(each) == 0 < result.severity(each)]
        if name == "pipe":
            # The EMF, which then stands in, is the same wherever on the route the sections lie.
            improved = [each for each in improved if not doubts_only_the_sections(result.findings[each])]
        if improved and not may_be_absent(name, less["target"], source):
            yield f"without {path}, {improved[0]} passes"
        elif improved and path not in after.assumed_paths:
            yield f"without {path}, {improved[0]} passes and no assumption says so"


def doubts_only_the_sections(found):
    return (
        found.status == "review"
        and found.missing
        and all(path.endswith(".sections") for path in found.missing)
    )


def optional_fields(document):
    """Yields each optional field's path, the object that holds it, its name, and its source if any."""
    holders = [("", document, None), ("target.", document["target"], None)]
    holders.append(("target.pipe.", document["target"].get("pipe", {}), None))
    for number, source in enumerate(document["sources"]):
        place = f"sources[{number}]."
        holders.append((place, source, source))
        holders += [
            (f"{place}{name}.", source[name], source) for name in ("fault", "normal") if name in source
        ]
    for place, holder, source in holders:
        for name in holder:
            if name not in REQUIRED:
                yield place + name, holder, name, source


def may_be_absent(name, target, source):
    """Whether leaving this field out has a meaning.

    Currents and clearances may be left out, unless tables 1 and 2 of TE 3 plainly ask for them.
    """
    if name not in ("fault", "normal", "phases_m", "clearances"):
        return name in MAY_BE_ABSENT
    is_railway = source["type"] == "railway"
    is_earthed = source.get("neutral") == "low_impedance"
    if name == "clearances":
        has_masts = is_railway or (is_earthed and source["type"] == "overhead_line")
        is_asked_for = has_masts and target["type"] == "telecom" and not source.get("nothing_near")
        return not (is_asked_for and nearest_m(target, source) < 10)
    return not (is_near(target, source) and (is_railway or (is_earthed and name == "fault")))


def with_another_source(document, result, dice):
    """Yields where the case breaks property 3, with a real source or a token one of almost no current."""
    for is_token in (False, True):
        source = copied(random_source(dice, has_route="route" in document["target"]))
        if is_token:
            source |= {"fault": {"duration_s": 0.05, "current_ka": 0.001}}
            source["normal"] = {"current_ka": 0.001} | dice.pick({}, {"measured_v": 0, "measured_at_a": 1})
        more = copied(document)
        more["sources"].insert(dice.pick(0, len(more["sources"])), source)
        if "pipe" in more["target"]:
            if "sections" in source:
                continue  # a pipe without a route already has its one source with sections
            keep_what_suits_a_pipe(more)
        after = result_of(more)
        for name in sorted({*VOLTAGES, *IN_PLACE_OF} & set(result.findings)):
            if load(after, name) < (1 - SAME_SHARE) * load(result, name):
                yield f"another source lowers {name} from {result.value(name):.5g} to {after.value(name):.5g}"
        for name in result.findings:
            if after.severity(name) == 0 < result.severity(name):
                yield f"another source makes {name} pass"


def load(result, name):
    """Returns a finding's voltage. Short circuits differ in their limits, so theirs is a share of that."""
    limit = result.findings[name].limit
    return result.value(name) / limit if limit and name != "normal_emf" else result.value(name)
