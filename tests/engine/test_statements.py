"""No pass rests on a statement that the case contradicts, and a report tells which ones it rests on."""

import copy
import random

import pytest

from engine import assess, parse_case
from engine.statements import contradicted_statements, used_statements
from tests.properties.random_plants import random_case
from tests.properties.random_studies import Dice, random_study
from tests.support.cases import PNE, bank, case, generator, inverter, load, motor, report_of, transformer
from tests.support.studies import MAST, fault, overhead, railway, section, study

MEASURED = {"type": "measured_impedance", "frequency_hz": [183.33], "r_ohm": [2], "x_ohm": [4]}
NEAR_A_MAST = [{"to": "mast", "part": "earthed", "distance_m": 12}]
IN_TOWN = {"urban": True}


def hydro(*more, **statements):
    station = transformer(generator(200), bank([40], 14), *more, kva=250, uk=6)
    return case(station, kva=250, grid={"area_generation_kva": 0}, **statements)


def house(*equipment, **options):
    return case(*equipment, kva=22, kv=0.4, emissions=[], **options)


def objections(document):
    """Why each contradicted statement is refused, by its name."""
    return {each.path[-1]: each.wording.render() for each in contradicted_statements(parse_case(document))}


def used(document):
    """The names of the statements that the report rests on."""
    return [path[-1] for path in used_statements(parse_case(document), report_of(document))]


@pytest.mark.parametrize(
    ("document", "statement", "named"),
    [
        (
            house(inverter(12), load(11), motor(4), generation_only=True),
            "generation_only",
            "P1 Load, M1 Motor",
        ),
        (hydro(load(1), generation_only=True), "generation_only", "P1 Load"),
        (hydro(MEASURED | {"includes_loads": True}, generation_only=True), "generation_only", "Measured"),
        (house(bank([5]), generation_only=True), "generation_only", "no generator or inverter"),
        (hydro(generation_only=True, many_motors=True), "generation_only", "many motors"),
        (house(load(11), many_motors=True), "many_motors", "(P1 Load), but no motor"),
        (house(load(11), extension_planned=True), "extension_planned", "no capacitor bank"),
        (study(overhead(section(50, environment="country")), target=IN_TOWN), "urban", "Open country"),
        (study(overhead(section(50), nothing_near=True, clearances=NEAR_A_MAST)), "nothing_near", "a mast"),
        (study(overhead(section(50), nothing_near=True, cable_entry="substation")), "nothing_near", "enters"),
        (
            study(overhead(section(50)), target={"type": "pipeline", "serves_pipeline": True}),
            "serves_pipeline",
            "is a pipeline",
        ),
    ],
)
def test_a_contradiction_names_what_stands_against_the_statement(document, statement, named):
    found = objections(document)
    assert list(found) == [statement]
    assert named in found[statement]


@pytest.mark.parametrize(
    "document",
    [
        hydro(MEASURED, generation_only=True, extension_planned=True),
        house(load(11), motor(9), many_motors=True),
        case(transformer(bank([40])), many_motors=True),
        study(overhead(section(50, environment="suburb")), target=IN_TOWN),
        study(overhead(section(50), nothing_near=True, clearances=[NEAR_A_MAST[0] | {"distance_m": 20}])),
    ],
)
def test_a_statement_that_can_be_true_is_not_contradicted(document):
    assert objections(document) == {}


def test_a_plant_with_a_token_load_does_not_pass_by_denying_it():
    assert report_of(hydro(generation_only=True)).verdict == "pass"
    assert report_of(hydro(load(2), generation_only=True)).verdict == "review"


def test_a_token_load_beside_a_generator_is_an_assumption_whatever_is_stated():
    report = report_of(house(inverter(12), load(0.1), generation_only=True))
    assert [each for each in report.assumptions if "loads are too small to count" in each.message]


def test_a_line_in_open_country_does_not_pass_as_urban():
    def verdict(environment):
        target = IN_TOWN | {"reduction": {"environment": environment}}
        return report_of(study(railway(section(600)), target=target)).verdict

    assert verdict("suburb") == "pass"
    assert verdict("country") == "review"


def test_a_cable_that_enters_a_station_does_not_pass_as_clear_of_it():
    def status(**entry):
        report = report_of(study(overhead(section(5), nothing_near=True, **entry)))
        return next(each.status for each in report.findings if each.id == "clearance")

    assert status() == "pass"
    assert status(cable_entry="substation") == "review"


@pytest.mark.parametrize(
    ("document", "expected"),
    [
        (hydro(generation_only=True), ["generation_only"]),
        (hydro(), []),
        (house(inverter(12), generation_only=True), ["generation_only"]),
        (house(inverter(12), generation_only=True, rulebook=PNE), ["generation_only"]),
        (house(inverter(12, filter_kvar=1), generation_only=True), []),
        (house(inverter(12, filter_kvar=1), generation_only=True, rulebook=PNE), []),
        (house(inverter(12), load(11), generation_only=True), []),
        (house(inverter(12), load(0.1), generation_only=True), []),
        (case(transformer(bank([40])), extension_planned=True), ["extension_planned"]),
        (case(transformer(bank([40]), load(200)), extension_planned=True), []),
        (case(transformer(bank([40])), many_motors=True), ["many_motors"]),
        (case(transformer(bank([40]), motor(200)), many_motors=True), []),
        (study(overhead(section(50), nothing_near=True), target=IN_TOWN), ["urban", "nothing_near"]),
        (study(overhead(section(50), nothing_near=True, neutral="isolated")), []),
        (study(overhead(section(50), nothing_near=True, clearances=NEAR_A_MAST)), []),
        (study(overhead(section(50), fault=fault()), target={"serves_pipeline": True}), ["serves_pipeline"]),
        (study(railway(section(50), fault=fault()), target={"serves_pipeline": True}), []),
        (study(overhead(section(50)), target={"beside_rails": True}), []),
        (study(overhead(section(50), normal={"current_ka": 1, "phases_m": MAST}), squares_add=True), []),
    ],
)
def test_the_statements_that_a_report_rests_on(document, expected):
    assert used(document) == expected


def ticked_plant(seed):
    """A random plant with some statements ticked, and their paths."""
    chance = random.Random(seed)
    document = random_case(chance)
    names = [
        name for name in ("generation_only", "many_motors", "extension_planned") if chance.random() < 0.4
    ]
    document["installation"] |= dict.fromkeys(names, True)
    return document, [("installation", name) for name in names]


def ticked_study(seed):
    """A random study of induced voltages, and the paths of the statements that it may hold."""
    dice = Dice(seed)
    document = random_study(dice)
    names = dice.some(0.5, urban=True, beside_rails=True, serves_pipeline=True, unbalanced_signalling=True)
    document["target"] |= names
    of_sources = [("sources", number, "nothing_near") for number in range(len(document["sources"]))]
    return document, [("squares_add",), *(("target", name) for name in names), *of_sources]


def without(document, paths):
    """A copy of the document without the fields at these paths."""
    changed = copy.deepcopy(document)
    for path in paths:
        holder = changed
        for part in path[:-1]:
            holder = holder[part]
        holder.pop(path[-1], None)
    return changed


@pytest.mark.parametrize("seed", range(15))
@pytest.mark.parametrize("ticked", [ticked_plant, ticked_study])
def test_a_statement_that_was_not_used_changes_no_finding(ticked, seed):
    document, paths = ticked(seed)
    report = assess(parse_case(document))
    unused = set(paths) - set(used_statements(parse_case(document), report))
    bare = report_of(without(document, unused))
    assert [each.id for each in bare.findings] == [each.id for each in report.findings]
    assert [each.status for each in bare.findings] == [each.status for each in report.findings]
    assert [each.value for each in bare.findings] == pytest.approx([each.value for each in report.findings])
