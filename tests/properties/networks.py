"""Random small networks with an applicant, and the properties that each assessment of them must have."""

import copy
import math
import random
from dataclasses import dataclass, replace

import numpy as np

from engine import parse_case
from engine.report.document import verdict_of
from engine.ripple.findings import at_each_frequency, findings_of
from engine.ripple.network import Attached
from engine.ripple.network_report import levels_of
from engine.ripple.rulebooks import RULEBOOKS
from engine.wording import phrase
from tests.support import cases, every_combination
from tests.support.networks import LINE, LOAD, TRANSFORMER, network_of, rows, with_steps

SIDES = {"low": "network_lowest_level", "high": "network_highest_level"}
ON_THE_FEED = (
    "level_drop",
    "lowest_level",
    "highest_level",
    "transmitter_load",
    "lv_level_drop",
    "lv_level_rise",
)
MOST_COMBINATIONS = 3000
ADDED_BUS = "Added"


@dataclass
class Sample:
    """A network's tables and its stepped shunts, with the document of a case at one of its buses."""

    tables: dict
    shunts: list
    case: dict
    is_in_doubt: bool = False
    has_file: bool = True

    @property
    def connection(self):
        return self.case["grid"]["network"]

    def network(self):
        network = with_steps(network_of(**self.tables), *self.shunts)
        return replace(network, doubts=[phrase("A table is left out.")]) if self.is_in_doubt else network


class Assessed:
    """A sample's verdict, and its findings on levels by their ids."""

    def __init__(self, sample):
        case = parse_case(sample.case)
        factor = RULEBOOKS[case.rulebook].motor_reactance_factor
        attached = (
            Attached(sample.network(), case.grid.network, case.grid, factor) if sample.has_file else None
        )
        (self.subject,) = at_each_frequency(case, attached)
        findings = findings_of([self.subject])
        self.verdict = verdict_of(findings)
        self.findings = {each.id: each for each in findings if each.id in (*SIDES.values(), *ON_THE_FEED)}


def violations(seed: int) -> list[str]:
    """A description of each property that the random case of this seed breaks."""
    chance = random.Random(seed)
    sample = random_sample(chance)
    assessed = Assessed(sample)
    found = [
        *_against_brute_force(sample, assessed),
        *_described_another_way(chance, sample, assessed),
        *_with_data_left_out(chance, sample, assessed),
        *_with_something_added(chance, sample, assessed),
    ]
    return [f"network {seed}: {each}" for each in found]


def random_sample(chance):
    """A 20 kV network with a transmitter at its bus M0. Some have too many combinations to try each."""
    tables, states = _random_tables(chance)
    kv = {each["bus"]: each["kv"] for each in tables["buses"] if each["bus"] not in ("HV", "Other")}
    bus = chance.choice(list(kv))
    grid = {
        "operate_level_pct": round(chance.uniform(0.6, 1.02), 3),
        "transmitter": {"level_pct": 2, "current_a": 20, "max_current_a": chance.choice([22, 60])},
        "network": {"bus": bus, "transmitter_bus": "M0", "states": states, "connected": []},
    }
    if chance.random() < 0.4:
        grid["measured_level_pct"] = round(chance.uniform(1.5, 2.2), 3)
    hz = chance.choice([183.33, 216.67, 283.33, 283.33, 1050])
    rulebook = chance.choice(list(RULEBOOKS))
    equipment = _random_plant(chance, kv[bus])
    case = cases.case(
        *equipment, kva=2000 if kv[bus] > 1 else 100, kv=kv[bus], hz=hz, rulebook=rulebook, grid=grid
    )
    medium = [each for each in kv if kv[each] > 1]
    shunts = [
        {
            "bus": chance.choice(medium),
            "kvar": chance.uniform(50, 400),
            "step": chance.randint(0, 2),
            "max_step": 2,
        }
        for _ in range(chance.choice([0, 0, 1, 2]))
    ]
    sample = Sample(tables, shunts, case)
    if chance.random() < 0.7:
        grid["operate_level_pct"] = max(
            0.05, chance.uniform(0.95, 1.002) * _greatest_operate_level(sample, kv)
        )
    for _ in range(chance.choice([0, 1, 2, 3, 6, 6])):
        sample.connection["connected"].append(_random_approval(chance, sample))
        if every_combination.combination_count(tables, shunts, case) > MOST_COMBINATIONS:
            sample.connection["connected"].pop()
    return sample


def _greatest_operate_level(sample, kv):
    """The greatest operate level at which every bus is in its band without the applicant.

    Just below it, the verdict is close.
    """
    factors = every_combination.FACTORS[sample.case["rulebook"]]
    return min(
        float((2 * each.before / [factors[kv.get(bus, 20)] for bus in each.buses]).min())
        for each in every_combination.solve_all(sample.tables, sample.shunts, sample.case)
    )


def _random_tables(chance):
    """A tree with closed and open ties, low-voltage streets, and a second station behind an open tie."""
    medium = [f"M{number}" for number in range(chance.randint(3, 6))]
    tree = [(chance.choice(medium[max(0, n - 2) : n]), medium[n], "yes") for n in range(1, len(medium))]
    ties = [(*chance.sample(medium, 2), chance.choice(["yes", "no"])) for _ in range(chance.randint(0, 2))]
    lines = [
        (
            number,
            one,
            other,
            round(chance.uniform(0.2, 7), 3),
            *chance.choice([(0.3, 0.38, 10), (0.2, 0.12, 280)]),
            on,
        )
        for number, (one, other, on) in enumerate([*tree, *ties, ("Other", medium[-1], "no")])
    ]
    open_lines = [f"line {line[0]}" for line in lines if line[-1] == "no"]
    states = [
        {
            "name": f"State {number}",
            "open": [f"line {chance.randrange(len(tree))}"],
            "close": [chance.choice(open_lines)],
        }
        for number in range(chance.choice([0, 0, 1, 2]))
    ]
    buses = [("HV", 110, 2500), ("Other", 20), *((bus, 20) for bus in medium)]
    transformers = [(1, "HV", "M0", 40_000, 12), (2, "HV", "Other", 25_000, 12)]
    loads = [(bus, chance.randint(50, 1200), 0.95) for bus in ("Other", *medium[1:])]
    if chance.random() < 0.6:
        buses += [("Station", 0.4), ("Street", 0.4)]
        transformers.append((3, chance.choice(medium), "Station", 630, 4))
        lines.append((99, "Station", "Street", round(chance.uniform(0.05, 0.3), 3), 0.2, 0.08, 0, "yes"))
        loads.append(("Street", chance.randint(20, 150), 0.97))
    tables = {
        "buses": rows(("bus", "kv", "short_circuit_mva"), *buses),
        "lines": rows((*LINE, "in_service"), *lines),
        "transformers": rows(TRANSFORMER, *transformers),
        "loads": rows(LOAD, *loads),
    }
    return tables, states


def _random_plant(chance, kv):
    size = chance.choice([0.1, 0.5, 1, 2.5]) * (2000 if kv > 1 else 150)
    steps = [round(size * chance.uniform(0.05, 0.25), 1) for _ in range(chance.randint(1, 2))]
    kinds = [
        cases.load(size * chance.uniform(0.3, 1), cos_phi=0.9),
        cases.bank(steps, chance.choice([0, 7, 14]), switching=chance.choice(["any", "sequential", "fixed"])),
        cases.motor(size * chance.uniform(0.1, 0.5), count=chance.randint(1, 2), reactance_factor=1),
        cases.generator(size * chance.uniform(0.3, 1.5)),
    ]
    equipment = chance.sample(kinds, chance.randint(1, 2))
    return [cases.transformer(*equipment, kva=1.6 * size, uk=6)] if kv > 1 else equipment


def _random_approval(chance, sample):
    at = chance.choice([each for each in sample.tables["buses"] if each["bus"] != "HV"])
    return {"bus": at["bus"], "equipment": _random_plant(chance, at["kv"])}


def _against_brute_force(sample, assessed):
    """An exact result is that of trying every combination, and a bound lies on its safe side."""
    solved = every_combination.solve_all(sample.tables, sample.shunts, sample.case)
    levels = levels_of(assessed.subject)
    for side, name in SIDES.items():
        status, value = every_combination.judged(sample.tables, sample.case, solved, side)
        if status == "pass" and _breaks_low_voltage_in_a_state(sample, solved, side):
            status = "review"
        found = assessed.findings[name]
        if found.status != status and not (found.bound and found.status == "review"):
            yield f"{name} is {found.status}, but {status} by brute force"
        is_exact = levels.is_settled and not found.bound
        if is_exact and not math.isclose(found.value, value, rel_tol=1e-5):
            yield f"{name} has {found.value}, but {value} by brute force"
    yield from _each_bus_against(solved, levels)
    is_at_the_transmitter = assessed.subject.site.attached.is_at_the_transmitter
    for name, value in _on_the_feed(sample, solved, is_at_the_transmitter).items():
        found = assessed.findings.get(name)
        if found and found.value is not None and not _agrees(found.value, value, found.bound, 1e-5):
            yield f"{name} has {found.value}, but {value} by brute force"


def _breaks_low_voltage_in_a_state(sample, solved, side):
    """Whether an abnormal state breaks the drop or rise that TOR D3 allows in low voltage.

    No state switches the street, so only the level above its transformer differs.
    """
    grid = sample.case["grid"]
    bus = sample.connection["bus"]
    if sample.case["rulebook"] != "tor-d3" or grid["nominal_kv"] > 1 or not sample.connection["states"]:
        return False
    upper_side, ratios = _below_the_transformer(sample, bus)
    if side == "high":
        return ratios.max() > 1.5
    above = 2 * min(each.before[:, each.buses.index(upper_side)].min() for each in solved[2:])
    return ratios.min() < 1.5 / (2 if grid["ripple_hz"][0] < 250 else above / grid["operate_level_pct"])


def _below_the_transformer(sample, bus):
    """The upper bus of the street's transformer, and each level at this bus over the level there."""
    upper_side = sample.tables["transformers"][-1]["hv_bus"]
    below = every_combination.solve_all(sample.tables, sample.shunts, sample.case, held=upper_side)
    return upper_side, np.concatenate([each.after[..., each.buses.index(bus)].ravel() for each in below])


def _each_bus_against(solved, levels):
    reported = {(each.situation.state, each.situation.heavy_load): each for each in levels.situations}
    for each in solved if levels.is_settled else ():
        found = reported[each.state, each.heavy_load]
        if found.buses != each.buses:
            yield f"state {each.state} serves {found.buses}, but {each.buses} by brute force"
            continue
        extremes = np.concatenate([-2 * each.after.min(axis=(0, 1)), 2 * each.after.max(axis=(0, 1))])
        given = [*(-level for level in found.least_pct), *found.greatest_pct]
        if not all(_agrees(*pair, not levels.exact, 2e-4) for pair in zip(given, extremes, strict=True)):
            yield f"state {each.state} has the levels {given}, but {extremes} by brute force"


def _on_the_feed(sample, solved, is_at_the_transmitter):
    """The values of the findings for which more is worse."""
    bus = sample.connection["bus"]
    normal = solved[:2]  # at light and at heavy load
    column = normal[0].buses.index(bus)
    ratio = min((each.after / each.before)[..., column].min() for each in normal)
    loading = [each for each in solved if bus in each.buses] if is_at_the_transmitter else normal
    amperes = max(each.added_siemens for each in loading) * 0.02 * 20_000 / math.sqrt(3)
    values = {"level_drop": 100 * (1 - ratio), "transmitter_load": amperes}
    if sample.case["grid"]["nominal_kv"] < 1:
        _upper_side, levels = _below_the_transformer(sample, bus)
        values |= {"lv_level_drop": 100 * (1 - levels.min()), "lv_level_rise": 100 * (levels.max() - 1)}
    return values


def _agrees(found, true, is_bound, tolerance):
    """Whether a value of which more is worse equals the true one or, as a bound, is not below it."""
    margin = tolerance * max(1, abs(true))
    return found >= true - margin and (is_bound or found <= true + margin)


def _described_another_way(chance, sample, assessed):
    change = chance.choice([_halve_a_line, _insert_a_metre, _shuffle_the_rows])
    changed = copy.deepcopy(sample)
    change(chance, changed)
    other = Assessed(changed)
    levels = levels_of(other.subject)
    # Every bus is judged, and the middle of a line may be the only place that leaves its band.
    taken_out = [{each.bus for each in levels.affected if each.newly and each.side == side} for side in SIDES]
    if {ADDED_BUS} in taken_out:
        return
    for name in sorted(assessed.findings.keys() | other.findings.keys()):
        before, after = assessed.findings.get(name), other.findings.get(name)
        has_same_status = before and after and before.status == after.status
        may_differ = name in SIDES.values() and _is_a_level_of_the_added_bus(after.value, levels)
        if not (has_same_status and (may_differ or _is_close(before.value, after.value))):
            messages = [each and each.message for each in (before, after)]
            yield f"{change.__name__} changes {name}: {messages}"
    if other.verdict != assessed.verdict:
        yield f"{change.__name__} changes the verdict from {assessed.verdict} to {other.verdict}"


def _is_a_level_of_the_added_bus(value, levels):
    extremes = [each.after_pct for each in levels.affected if each.bus == ADDED_BUS]
    for each in (each for each in levels.situations if ADDED_BUS in each.buses):
        extremes += [column[each.buses.index(ADDED_BUS)] for column in (each.least_pct, each.greatest_pct)]
    return value is not None and any(abs(each - value) < 6e-5 for each in extremes)


def _is_close(one, other):
    if one is None or other is None:
        return one is other
    return math.isclose(one, other, rel_tol=5e-3, abs_tol=5e-3)


def _halve_a_line(chance, sample):
    _split_a_line(chance, sample, lambda km: km / 2)


def _insert_a_metre(chance, sample):
    _split_a_line(chance, sample, lambda km: 0.001)


def _split_a_line(chance, sample, first_km):
    """Put a bus into a line that no state switches. Half a line left in service is another network."""
    switched = {label for state in sample.connection["states"] for label in (*state["open"], *state["close"])}
    lines = [each for each in sample.tables["lines"] if each["in_service"] == "yes"]
    lines = [each for each in lines if f"line {each['line']}" not in switched]
    for line in chance.sample(lines, min(1, len(lines))):
        kv = next(each["kv"] for each in sample.tables["buses"] if each["bus"] == line["from_bus"])
        sample.tables["buses"].append({"bus": ADDED_BUS, "kv": kv})
        first = line | {"line": "added", "to_bus": ADDED_BUS, "length_km": first_km(line["length_km"])}
        line |= {"from_bus": ADDED_BUS, "length_km": line["length_km"] - first["length_km"]}
        sample.tables["lines"].append(first)


def _shuffle_the_rows(chance, sample):
    for table in (
        *sample.tables.values(),
        sample.shunts,
        sample.connection["connected"],
        sample.connection["states"],
    ):
        chance.shuffle(table)
    for line in sample.tables["lines"][::2]:
        line["from_bus"], line["to_bus"] = line["to_bus"], line["from_bus"]


def _with_data_left_out(chance, sample, assessed):
    """No states and no approvals mean that there are none, and the model stands in for a measured level."""
    changed = copy.deepcopy(sample)
    grid = changed.case["grid"]
    left_out = chance.choice(
        ["operate_level_pct", "transmitter", "level_pct", "current_a", "file", "table", "bus"]
    )
    if left_out in ("operate_level_pct", "transmitter"):
        del grid[left_out]
    elif left_out in ("level_pct", "current_a"):
        del grid["transmitter"][left_out]
    elif left_out == "bus":
        changed.connection.update(connected=sample.connection["connected"][1:], unplaced=1)
    changed.has_file = left_out != "file"
    changed.is_in_doubt = left_out == "table"
    other = Assessed(changed)
    if other.verdict == "pass" and assessed.verdict != "pass":
        yield f"without its {left_out}, {assessed.verdict} becomes pass"
    passing = [name for name, each in other.findings.items() if each.status == "pass"]
    if left_out in ("table", "bus") and (passing or other.verdict == "pass"):
        yield f"without a {left_out}, the verdict is {other.verdict} and these pass: {passing}"


def _with_something_added(chance, sample, assessed):
    changed = copy.deepcopy(sample)
    added = chance.choice(["approvals", "approvals", "a token approval", "a token element"])
    if added == "approvals":
        changed.connection["connected"] += [
            _random_approval(chance, sample) for _ in range(chance.randint(1, 3))
        ]
    elif added == "a token approval":
        changed.connection["connected"].insert(
            0, {"bus": sample.connection["bus"], "equipment": [cases.load(0.1)]}
        )
    else:
        changed.case["installation"]["equipment"].append(
            chance.choice([cases.load(0.1), cases.bank([0.1], 14)])
        )
    failed = {name: each for name, each in assessed.findings.items() if _is_a_clear_fail(each)}
    if not failed:
        return
    other = Assessed(changed)
    if other.verdict == "pass":
        yield f"{added} turns fail into pass"
    for name in failed:
        status = other.findings[name].status if name in other.findings else None
        if status != "fail":
            yield f"{added} turns {name} from fail into {status}"


def _is_a_clear_fail(finding):
    return finding.status == "fail" and (
        finding.value is None or abs(finding.value / finding.limit - 1) > 0.005
    )
