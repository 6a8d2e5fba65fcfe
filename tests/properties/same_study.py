"""Other descriptions of one study. Each function changes the document that it is given."""

import numpy as np

from tests.properties.random_studies import length_km, pipe_length_km
from tests.support.studies import section

# A far tail is a last piece of the target, this far from the sources and this long.
TAIL_M = 4000
TAIL_KM = 0.5


def halve_the_sections(document, dice):
    for source in document["sources"]:
        if "sections" in source:
            source["sections"] = [half for each in source["sections"] for half in _halves(each)]


def _halves(whole):
    middle_m = (whole["start_distance_m"] + whole["end_distance_m"]) / 2
    half = whole | {"length_km": whole["length_km"] / 2}
    return half | {"end_distance_m": middle_m}, half | {"start_distance_m": middle_m}


def insert_vertices(document, dice):
    """Each route gets a further point on one of its straight pieces."""
    for line in (document["target"], *document["sources"]):
        if route := line.get("route"):
            at = dice.pick(*range(1, len(route)))
            before, after = np.array(route[at - 1 : at + 1])
            route.insert(at, (before + dice.between(0.05, 0.95) * (after - before)).tolist())


def reorder_the_sources(document, dice):
    document["sources"].reverse()


def reverse_the_target(document, dice):
    """Typed sections run along the target, so they are walked backwards too."""
    target = document["target"]
    end_km = length_km(target)
    has_places = "stretches" in target or "pipe" in target
    if has_places and "route" in target and any("sections" in source for source in document["sources"]):
        return  # places count along the route and along the sections, which differ in length
    if "pipe" in target:
        _mirror_pipe(target["pipe"], pipe_length_km(document))
    if "route" in target:
        target["route"].reverse()
        _mirror_stretches(target, end_km)
    for source in document["sources"]:
        if "sections" in source:
            source["start_km"] += sum(_signed_km(each) for each in source["sections"])
            source["sections"] = [_walked_backwards(each) for each in source["sections"][::-1]]


def _mirror_pipe(pipe, end_km):
    pipe["start"], pipe["end"] = pipe["end"], pipe["start"]
    for earth in pipe.get("earths", ()):
        earth["at_km"] = max(end_km - earth["at_km"], 0)
    if "joints_km" in pipe:
        pipe["joints_km"] = [end_km - km for km in pipe["joints_km"]]


def _signed_km(typed):
    return -typed["length_km"] if typed["reversed"] else typed["length_km"]


def _walked_backwards(typed):
    ends = {"start_distance_m": typed["end_distance_m"], "end_distance_m": typed["start_distance_m"]}
    return typed | ends | {"reversed": not typed["reversed"]}


def reverse_the_sources(document, dice):
    """Kilometres then count from the other end, and on a route right and left change places."""
    for source in document["sources"]:
        end_km = length_km(source)
        _mirror_stretches(source, end_km)
        if "stations_km" in source:
            source["stations_km"] = [end_km - km for km in source["stations_km"]]
        for name in {"fault", "normal"} & set(source):
            source[name] = _fed_the_other_way(source[name], end_km)
        if "sections" in source:
            source["start_km"] = end_km - source["start_km"]
            source["sections"] = [each | {"reversed": not each["reversed"]} for each in source["sections"]]
        else:
            source["route"].reverse()
            _swap_sides(source.get("normal", {}))


def _mirror_stretches(line, end_km):
    for stretch in line.get("stretches", ()):
        stretch["from_km"], stretch["to_km"] = end_km - stretch["to_km"], end_km - stretch["from_km"]


def _fed_the_other_way(currents, end_km):
    other = {"from_start": "from_end", "from_end": "from_start"}
    mirrored = {
        other[name]: [point | {"at_km": end_km - point["at_km"]} for point in currents[name]]
        for name in other
        if name in currents
    }
    return {name: value for name, value in currents.items() if name not in other} | mirrored


def _swap_sides(normal):
    for place in (
        *normal.get("phases_m", ()),
        *(each["position_m"] for each in normal.get("earth_wires", ())),
    ):
        place[0] = -place[0]


def reorder_earths_and_joints(document, dice):
    pipe = document["target"].get("pipe", {})
    for name in {"earths", "joints_km"} & set(pipe):
        pipe[name].reverse()


def split_the_earths(document, dice):
    """Each earth becomes two of twice its resistance, in the same place."""
    pipe = document["target"].get("pipe", {})
    if "earths" in pipe:
        pipe["earths"] = 2 * [earth | {"earth_ohm": 2 * earth["earth_ohm"]} for earth in pipe["earths"]]


def scale_the_coating(document, dice):
    """A coating of twice the thickness and twice the permittivity has the same capacitance."""
    if pipe := document["target"].get("pipe"):
        pipe["coating_mm"] = 2 * pipe.get("coating_mm", 3)
        pipe["coating_permittivity"] = 2 * pipe.get("coating_permittivity", 2.3)


def lead_away(document):
    """The target leaves for a place 4 km from the sources, where `add_a_far_tail` goes on."""
    if route := document["target"].get("route"):
        route.append([route[-1][0], TAIL_M])


def add_a_far_tail(document, dice):
    """The target goes on parallel to the sources, too far away to induce much."""
    if route := document["target"].get("route"):
        route.append([route[-1][0] + 1000 * TAIL_KM, TAIL_M])
    for source in document["sources"]:
        if "sections" in source:
            source["sections"].append(section(TAIL_M, km=TAIL_KM))


REWRITES = (
    *(halve_the_sections, insert_vertices, reorder_the_sources, reverse_the_target, reverse_the_sources),
    *(reorder_earths_and_joints, split_the_earths, scale_the_coating),
)
