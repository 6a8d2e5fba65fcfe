"""A fault of a case names its place as the forms do."""

import copy
import random

import pytest

from apps.case_forms.fault_places import say_faults
from apps.core.language import speaking
from apps.studies.lookup import study_of
from engine import CaseError, parse_case
from engine.case.faults import format_path
from engine.case.places import place_equipment, walk
from tests.properties.random_plants import random_case
from tests.properties.random_studies import Dice, random_study
from tests.properties.wording import code_in
from tests.support.cases import bank, case, line, load, transformer
from tests.support.studies import fault, overhead, section, study

TWO_BANKS = case(transformer(bank([40]), load(100)), transformer(bank([40], 50)))


def refusal(document):
    with pytest.raises(CaseError) as caught:
        parse_case(document)
    return caught.value


def in_words(error, document):
    return say_faults(error, document, study_of(document["kind"]).part.layout.vocabulary)


def places_of_numbers(value, path=()):
    if isinstance(value, dict | list):
        for key, each in value.items() if isinstance(value, dict) else enumerate(value):
            yield from places_of_numbers(each, (*path, key))
    elif isinstance(value, int | float):
        yield path


def with_value(document, path, value):
    changed = holder = copy.deepcopy(document)
    for part in path[:-1]:
        holder = holder[part]
    holder[path[-1]] = value
    return changed


@pytest.mark.parametrize(
    ("document", "language", "place"),
    [
        (TWO_BANKS, "en", "Installation, C2 Capacitor bank, Detuning p"),
        (TWO_BANKS, "de", "Anlage, C2 Kompensationsanlage, Verdrosselungsgrad p"),
        (case(load(1), grid={"feed": [line(km=-1)]}), "en", "Grid, NW1 Cable or line, Length"),
        (case(load(1), grid={"short_circuit_mva": -1}), "cs", "Síť, Zkratový výkon"),
        (
            study(overhead(section(50)), overhead(section(50), fault=fault(seconds=-1))),
            "en",
            "Power line or railway S2, Fault, Duration",
        ),
    ],
)
def test_a_fault_is_placed_by_labels_and_designators(document, language, place):
    with speaking(language):
        assert in_words(refusal(document), document).partition(": ")[0] == place


def test_without_its_case_an_element_is_placed_by_its_number():
    assert say_faults(refusal(TWO_BANKS)).startswith("Installation, Equipment 2, Equipment 1, Detuning p: ")


def test_an_unknown_field_lists_no_code_names():
    document = case(load(1, power_kv=3))
    expected = "Installation, P1 Load: This holds a field that is not known."
    assert in_words(refusal(document), document) == expected


@pytest.mark.parametrize("seed", range(10))
def test_an_element_has_the_designator_that_the_engine_gives_it(seed):
    document = random_case(random.Random(seed))
    parsed = parse_case(document)
    for place in walk(place_equipment(parsed.installation.equipment, parsed.grid.nominal_kv)):
        spoiled = with_value(document, (*place.path, "name"), 7)
        assert say_faults(refusal(spoiled), spoiled).startswith(f"Installation, {place.designator} ")


@pytest.mark.parametrize("language", ["en", "de", "cs"])
@pytest.mark.parametrize("seed", range(8))
def test_no_fault_of_a_random_case_shows_a_path(seed, language):
    for document in (random_case(random.Random(seed)), random_study(Dice(seed))):
        for path in places_of_numbers(document):
            spoiled = with_value(document, path, "x")
            with speaking(language):
                text = in_words(refusal(spoiled), spoiled)
            assert code_in(text) == [], format_path(path)
