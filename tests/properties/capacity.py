"""The properties that each capacity study must have, on a random feed or on the same circuit as a network."""

import copy
import math
import random

from engine import parse_case
from engine.capacity.assumptions import assumptions_of
from engine.capacity.connection import Connection
from engine.capacity.grid_model import GridModel
from engine.capacity.rules import findings_of
from engine.capacity.rules.hosting import hosting
from engine.report.document import verdict_of
from tests.properties.random_feeds import as_a_network, random_case
from tests.support import cases

# Without one of these a value is unknown, so that no assumption may stand in for it.
_NEVER_ASSUMED = (
    "complete",
    "supply_swing_pct",
    "short_circuit_mva",
    "feed",
    "max_current_a",
    "start_cos_phi",
)
_OPTIONAL = (*_NEVER_ASSUMED, "r_over_x", "step_kw", "start_ratio", "export_limit_kw", "import_limit_kw")
_HOSTING_TOLERANCE = 0.005


class Assessed:
    """A case's verdict and its findings by their ids, without the search for remedies."""

    def __init__(self, document, *, in_a_network):
        document, network = as_a_network(document) if in_a_network else (document, None)
        case = parse_case(document)
        self.connection = Connection(GridModel(case.grid, network), case.installation)
        findings = [*findings_of(self.connection), *hosting(self.connection.model)]
        self.verdict = verdict_of(findings)
        self.findings = {each.id: each for each in findings}

    @property
    def assumptions(self):
        return {each.message for each in assumptions_of(self.connection)}


def violations(seed: int) -> list[str]:
    """A description of each property that the random case of this seed breaks."""
    chance = random.Random(seed)
    document = random_case(chance)
    in_a_network = chance.random() < 0.5
    assessed = Assessed(document, in_a_network=in_a_network)

    def changed_by(change):
        changed = copy.deepcopy(document)
        change(changed)
        return Assessed(changed, in_a_network=in_a_network)

    found = [
        *_feed_against_network(document),
        *_described_another_way(chance, assessed, changed_by),
        *_with_data_left_out(assessed, changed_by),
        *_with_a_further_approval(chance, document, assessed, changed_by),
    ]
    return [f"capacity {seed}: {each}" for each in found]


def _differences(one, other, except_for=()):
    """The findings that differ. A hosting capacity is only as exact as its search."""
    for name in sorted((one.findings.keys() | other.findings.keys()) - set(except_for)):
        pair = one.findings.get(name), other.findings.get(name)
        tolerance = _HOSTING_TOLERANCE if name.startswith("hosting") else 1e-4
        if not all(pair) or pair[0].status != pair[1].status or not _are_close(*pair, tolerance):
            yield f"{name}: {[each and each.message for each in pair]}"


def _are_close(one, other, tolerance):
    if one.value is None or other.value is None:
        return one.value is other.value
    return math.isclose(one.value, other.value, rel_tol=tolerance, abs_tol=1e-4)


def _feed_against_network(document):
    """The two forms state the short-circuit power at different places, so it is left out of both."""
    document = copy.deepcopy(document)
    del document["grid"]["short_circuit_mva"]
    feed, network = (Assessed(document, in_a_network=each) for each in (False, True))
    yield from (f"the network differs from the feed in {each}" for each in _differences(feed, network))


def _described_another_way(chance, assessed, changed_by):
    rewrites = {
        _reorder: (),
        _list_each_machine: (),
        _merge_parallel_cables: (),
        _halve_the_last_line: (),
        _halve_the_units: ("rapid_change",),  # which is that of the largest single unit
    }
    for rewrite in chance.sample(list(rewrites), 2):
        differences = _differences(assessed, changed_by(rewrite), except_for=rewrites[rewrite])
        yield from (f"{rewrite.__name__} changes {each}" for each in differences)


def _plants(document):
    return [document["installation"], *document["grid"]["approved"]]


def _reorder(document):
    document["grid"]["approved"].reverse()
    for holder in (*_plants(document), *document["grid"]["feed"]):
        holder["equipment"].reverse()


def _list_each_machine(document):
    for plant in _plants(document):
        plant["equipment"] = [dict(unit) for unit in plant["equipment"] for _ in range(unit.pop("count", 1))]


def _merge_parallel_cables(document):
    for line in document["grid"]["feed"][1:]:
        count = line.pop("count")
        for name, exponent in (
            ("r_ohm_per_km", -1),
            ("x_ohm_per_km", -1),
            ("c_nf_per_km", 1),
            ("max_current_a", 1),
        ):
            line[name] *= count**exponent


def _halve_the_last_line(document):
    feed = document["grid"]["feed"]
    feed[-1]["length_km"] /= 2
    feed.insert(-1, feed[-1] | {"equipment": []})


def _halve_the_units(document):
    applicant = document["installation"]
    if "import_limit_kw" in applicant and any(unit["type"] == "motor" for unit in applicant["equipment"]):
        return  # half a motor may keep a limit that the whole one cannot
    sizes = ("rated_kva", "power_kw", "step_kw", "charging_kw")
    for holder in (*_plants(document), *document["grid"]["feed"]):
        halves = [
            unit | {name: unit[name] / 2 for name in sizes if name in unit} for unit in holder["equipment"]
        ]
        holder["equipment"] = 2 * halves


def _with_data_left_out(assessed, changed_by):
    if assessed.verdict == "pass":
        for name in ("complete", "feed"):
            if changed_by(_leaving_out(name)).verdict == "pass":
                yield f"it still passes without {name}"
        return
    for name in _OPTIONAL:
        other = changed_by(_leaving_out(name))
        if other.verdict != "pass":
            continue
        if name in _NEVER_ASSUMED or other.assumptions <= assessed.assumptions:
            yield f"without {name}, {assessed.verdict} becomes pass"


def _leaving_out(name):
    def leave_out(document):
        grid = document["grid"]
        units = [unit for plant in _plants(document) for unit in plant["equipment"]]
        for holder in (*grid["feed"], *_plants(document), *units, grid):
            holder.pop(name, None)
        if name == "feed":
            del grid["supply_kv"], grid["approved"]

    return leave_out


def _with_a_further_approval(chance, document, assessed, changed_by):
    """More demand, or more feed-in at cos φ = 1, never turns a `fail` into a `pass`.

    The rules have two exceptions, which no random case meets. Under-excited generation can lower the
    voltage. And once an approval has taken a place past its limit, an applicant who adds no more than 0.01
    points there is not held to it.
    """
    if assessed.verdict != "fail":
        return
    kva = document["grid"]["feed"][0]["rated_kva"] * chance.choice([0.001, 0.05, 0.3, 2])
    for unit in (cases.inverter(kva), cases.load(kva, cos_phi=0.95)):
        other = changed_by(
            lambda changed, unit=unit: changed["grid"]["approved"].append({"equipment": [unit]})
        )
        # Where nothing has a solution any more, even without the applicant, an engineer decides.
        allowed = ("fail", "review") if other.findings["load_flow"].status == "review" else ("fail",)
        if other.verdict not in allowed:
            yield f"an approved {unit['type']} of {kva} kVA turns fail into {other.verdict}"
