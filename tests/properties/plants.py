"""What must hold for any ripple case. `violations` checks one random case for four properties.

1. Another description of the same plant has the same findings.
2. Leaving out data makes no `pass`, unless the report lists that as an assumption.
3. Adding a token, which is an element too small to matter, turns no `fail` into a `pass`.
4. Saying that a unit is single-phase, is an appliance or is not known makes no `pass`.
"""

import copy
import math
import random

from engine import CaseError, parse_case
from engine.report.document import verdict_of
from engine.ripple.assumptions import assumptions_of
from engine.ripple.findings import at_each_frequency, findings_of
from tests.properties.random_plants import as_components, detunings_of, random_case
from tests.support import cases

CLEAR = 0.03  # a value this far from its limit is not tipped by a metre of cable or a token
_OF_A_METRE = 0.02  # the most that a metre of cable changes a value, which it does only at a resonance
# These name elements or give one of several equal corners, and so depend on the description.
_DESCRIPTIVE = {"plausibility", "harmonic_resonance"}


def violations(seed, draw=random_case):
    """A sentence for each property that the case of this seed breaks. `draw` makes the case."""
    chance = random.Random(seed)
    case = draw(chance)
    findings = cases.findings_of(case)
    found = [
        *_described_another_way(case, findings, chance),
        *_with_data_left_out(case, findings),
        *_with_a_token(case, findings, chance),
        *_with_more_said(case, findings),
    ]
    return [f"plant {seed}: {each}" for each in found]


def _busbars(equipment, kv):
    """Each list of equipment in the tree, with its voltage."""
    yield equipment, kv
    for element in equipment:
        if "equipment" in element:
            yield from _busbars(element["equipment"], element.get("secondary_kv", kv))


def _busbars_of(case):
    return list(_busbars(case["installation"]["equipment"], case["grid"]["nominal_kv"]))


def _rewritten(case, rewrite):
    """A copy in which each element is replaced by those that `rewrite` gives, unless that gives None."""
    case = copy.deepcopy(case)
    for equipment, kv in _busbars_of(case):
        equipment[:] = [new for old in equipment for new in rewrite(old, kv) or [old]]
    return case


def _is_simple_bank(element):
    return element["type"] == "capacitor_bank" and not element.keys() & {"tuned_hz", "second_detuning_pct"}


def _by_the_older_flag(element, kv):
    if element.get("appliance") != "photovoltaics":
        return None
    return [element | {"appliance": None, "photovoltaic": True}]


def _on_the_next_phase(element, kv):
    return (
        [element | {"phase": {"L1": "L2", "L2": "L3", "L3": "L1"}[element["phase"]]}]
        if "phase" in element
        else None
    )


def _split_bank(element, kv):
    if element["type"] != "capacitor_bank" or element["switching"] == "sequential":
        return None
    lists = [name for name, value in element.items() if isinstance(value, list)]
    return [element | {name: [element[name][n]] for name in lists} for n in range(len(element["steps_kvar"]))]


def _halved_fixed_steps(element, kv):
    if element["type"] == "capacitor_bank" and element["switching"] == "fixed":
        return [element | {"steps_kvar": [kvar / 2 for kvar in element["steps_kvar"]]} for _ in range(2)]
    return None


def _copies(element, kv):
    if element["type"] in ("motor", "generator"):
        return [element | {"count": 1} for _ in range(element["count"])]
    return None


def _in_components(element, kv):
    return [as_components(element, kv)] if _is_simple_bank(element) else None


def _by_tuning(element, kv):
    if not _is_simple_bank(element) or not all(detunings_of(element)):
        return None
    return [element | {"detuning_pct": 0, "tuned_hz": [500 / p**0.5 for p in detunings_of(element)]}]


def _from_data_sheet(element, kv):
    if not _is_simple_bank(element):
        return None
    pairs = zip(element["steps_kvar"], detunings_of(element), strict=True)
    return [
        element
        | {"capacitor_rated_kv": 1.25 * kv, "steps_kvar": [q * (1 - p / 100) * 1.25**2 for q, p in pairs]}
    ]


def _halved_line(element, kv):
    if element["type"] != "line":
        return None
    half = element | {"length_km": element["length_km"] / 2}
    return [half | {"equipment": [half]}]


def _metre(*equipment):
    return cases.line(*equipment, km=0.001, r=0.001, x=0.02, c_nf_per_km=5)


def _other_descriptions(case, chance):
    """Other descriptions of the same plant, each with its name and the relative difference it may make."""
    for rewrite in (
        _split_bank,
        _halved_fixed_steps,
        _copies,
        _in_components,
        _by_tuning,
        _from_data_sheet,
        _halved_line,
        _by_the_older_flag,
        _on_the_next_phase,
    ):
        yield rewrite.__name__, _rewritten(case, rewrite), 1e-4
    shuffled = copy.deepcopy(case)
    for equipment, _kv in _busbars_of(shuffled):
        chance.shuffle(equipment)
    yield "another order", shuffled, 1e-4
    cabled = copy.deepcopy(case)
    equipment, _kv = chance.choice(_busbars_of(cabled))
    index = chance.randrange(len(equipment))
    equipment[index] = _metre(equipment[index])
    yield "a metre of line in the site", cabled, _OF_A_METRE
    longer = copy.deepcopy(case)
    longer["grid"]["feed"].append(_metre())
    yield "a metre of line in the feed", longer, _OF_A_METRE


def _described_another_way(case, findings, chance):
    for name, other, tolerance in _other_descriptions(case, chance):
        if other == case:
            continue
        others = cases.findings_of(other)
        if any("at most 20000 operating states" in each.message for each in others):
            # Separate banks have more states than one, and past that limit the answer is `review`.
            if verdict_of(others) == "pass":
                yield f"{name} passes unsolved"
            continue
        is_exact = tolerance < _OF_A_METRE
        if verdict_of(others) != verdict_of(findings) and (is_exact or not _is_marginal(findings)):
            yield f"{name} turns {verdict_of(findings)} into {verdict_of(others)}"
        before = _by_id(findings)
        after = _by_id(others)
        for finding_id in before.keys() | after.keys():
            one, other_one = before.get(finding_id), after.get(finding_id)
            if not (one and other_one and _agree(one, other_one, tolerance)):
                messages = [each and each.message for each in (one, other_one)]
                yield f"{name} changes {finding_id}: {messages}"


def _by_id(findings):
    return {each.id: each for each in findings if each.id not in _DESCRIPTIVE}


def _agree(one, other, tolerance):
    if one.value is None or other.value is None:
        return one.value == other.value
    # A drop in % or an added current may be near zero, where a relative difference says nothing.
    floor = {"%": 10 * tolerance, "A": 1e-4}.get(one.unit, 1e-9)
    return math.isclose(one.value, other.value, rel_tol=tolerance, abs_tol=floor)


def _is_marginal(findings):
    """Whether a value is so near its limit that a negligible change may tip it."""
    return any(f.value and f.limit and abs(f.value / f.limit - 1) < CLEAR for f in findings)


# What may be left out and then means "none", with the words by which the report must say so.
_MEANS_NONE = {
    "abnormal_feeds": "No abnormal switching state is given",
    "area_emissions": "No emissions are given for the area",
    "shared_mv_load_kw": "No network of the operator",
    "measured_level_pct": "No measured level is given",
    "feed": "The feed is not given",
    "transmitter": "The signal is taken to be injected",
}


def _without_data(case):
    """Copies of the case that each lack one piece of data, with the name of that piece."""
    for name in case["grid"].keys() - {"nominal_kv", "ripple_hz"}:
        less = copy.deepcopy(case)
        del less["grid"][name]
        yield name, less
    for name in ("level_pct", "current_a", "max_current_a"):
        less = copy.deepcopy(case)
        del less["grid"]["transmitter"][name]
        yield name, less
    for name in case["grid"].keys() & {"abnormal_feeds", "area_emissions"}:
        yield name, case | {"grid": case["grid"] | {name: []}}
    for number, (equipment, _kv) in enumerate(_busbars_of(case)):
        if number and any(element["type"] == "load" for element in equipment):
            emptied = copy.deepcopy(case)
            _busbars_of(emptied)[number][0].clear()
            yield "the equipment behind a series element", emptied


def _with_data_left_out(case, findings):
    if verdict_of(findings) == "pass":
        return
    for name, less in _without_data(case):
        try:
            subjects = at_each_frequency(parse_case(less))
        except CaseError:
            continue
        if verdict_of(findings_of(subjects)) != "pass":
            continue
        assumed = " ".join(each.message for each in assumptions_of(subjects))
        if name not in _MEANS_NONE or _MEANS_NONE[name] not in assumed:
            yield f"leaving out {name} turns {verdict_of(findings)} into pass"


def _tokens(hz):
    generator = cases.generator(0.01)
    open_circuit = {"frequency_hz": [hz], "r_ohm": [1e7], "x_ohm": [0], "includes_loads": True}
    return [
        cases.load(0.01),
        cases.motor(0.01),
        generator,
        cases.inverter(0.01),
        cases.inverter(0.01, filter_kvar=0.001),
        cases.inverter(0.01, appliance="battery", charging_kw=0.01),
        cases.load(0.01, appliance="wallbox"),
        cases.load(0.01, appliance="heat_pump"),
        cases.bank([0.01], 14),
        cases.bank([0.01], 5.67, switching="fixed"),
        cases.blocking(generator, hz=hz, mh=5000),
        cases.blocking(cases.bank([0.01], 14), hz=hz, mh=5000),
        {"type": "capacitor_bank", "steps_kvar": [0.01], "tuned_hz": [245]},
        {"type": "measured_impedance", **open_circuit},
        {"type": "lighting", "power_kw": 0.01, "ballast": "duo"},
        {"type": "rectifier_load", "power_kw": 0.01},
        {"type": "active_filter", "rated_kva": 0.01, "injected_hz": [50]},
    ]


def _with_a_token(case, findings, chance):
    failed = [each for each in findings if each.status == "fail"]
    if all(_is_marginal([each]) for each in failed):
        return
    for token in chance.sample(_tokens(case["grid"]["ripple_hz"][0]), 7):
        more = copy.deepcopy(case)
        chance.choice(_busbars_of(more))[0].append(token)
        if verdict_of(cases.findings_of(more)) == "pass":
            yield f"the token {token} turns fail into pass"


def _single_phase(element, kv):
    is_unit = element["type"] in ("load", "motor", "generator", "inverter")
    return [element | {"phase": "L1"}] if is_unit and kv <= 1 else None


def _heat_pump(element, kv):
    is_plain = element["type"] in ("load", "motor") and "appliance" not in element
    return [element | {"appliance": "heat_pump"}] if is_plain else None


def _harder_start(element, kv):
    return [element | {"start_ratio": 9}] if element["type"] in ("motor", "generator") else None


def _charging(element, kv):
    return [element | {"charging_kw": element["rated_kva"]}] if element["type"] == "inverter" else None


def _unknown_filter(element, kv):
    return [element | {"filter_kvar": 0, "filter_unknown": True}] if _is_converter(element) else None


def _unknown_emissions(element, kv):
    return [element | {"emissions_unknown": True}] if _is_converter(element) else None


def _unlisted_type(element, kv):
    return [element | {"device_type": "Demo 1"}] if element["type"] in ("inverter", "load", "motor") else None


def _is_converter(element):
    return element["type"] in ("inverter", "active_filter")


def _with_more_said(case, findings):
    rewrites = [_unknown_filter, _unknown_emissions, _unlisted_type]  # nothing passes with these
    if verdict_of(findings) != "pass":
        rewrites += [_single_phase, _heat_pump, _harder_start, _charging]
    for rewrite in rewrites:
        other = _rewritten(case, rewrite)
        if other != case and verdict_of(cases.findings_of(other)) == "pass":
            yield f"{rewrite.__name__} turns {verdict_of(findings)} into pass"
