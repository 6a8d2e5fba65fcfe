"""Other descriptions of one study. Each function changes the document that it is given."""

import numpy as np

from tests.properties.random_studies import length_km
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
    if "stretches" in target and any("sections" in source for source in document["sources"]):
        return  # a stretch counts along the route and along the sections, which differ in length
    if "route" in target:
        target["route"].reverse()
        _mirror_stretches(target, end_km)
    for source in document["sources"]:
        if "sections" in source:
            source["start_km"] += sum(_signed_km(each) for each in source["sections"])
            source["sections"] = [_walked_backwards(each) for each in source["sections"][::-1]]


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


REWRITES = (halve_the_sections, insert_vertices, reorder_the_sources, reverse_the_target, reverse_the_sources)
