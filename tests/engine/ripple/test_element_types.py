"""No element type is skipped in silence: each has a model and traits, and an unknown one is an error."""

from dataclasses import replace
from itertools import permutations

import pytest

from engine import parse_case
from engine.case.base_element import BaseElement
from engine.case.elements import ELEMENT_TYPES
from engine.case.loads import VaryingLoad
from engine.circuit.build import Modelling, build_bus
from engine.circuit.switching import settings_of
from engine.circuit.tree import fully_on
from engine.ripple.compensation import controllers_of
from engine.ripple.doubts.equipment import doubts_on
from engine.ripple.findings import at_each_frequency
from engine.ripple.traits import ElementRole, load_kw, rated_kva, role_of, traits_of
from tests.support import cases

# One example of each type, each of which draws signal current.
EXAMPLES = {
    example["type"]: example
    for example in [
        *cases.FURTHER_ELEMENTS,
        cases.transformer(cases.load(10)),
        cases.line(cases.load(10), km=0.1),
        cases.blocking(cases.load(10), hz=183.33, mh=1),
        cases.load(10),
        cases.motor(10),
        cases.generator(10),
        cases.inverter(10, filter_kvar=1),
        {"type": "active_filter", "rated_kva": 30, "filter_kvar": 1, "injected_hz": [250]},
    ]
}
EACH_TYPE = pytest.mark.parametrize("name", ELEMENT_TYPES)


class Unknown(BaseElement):
    """A type that nothing in the engine knows."""


class UnknownLoad(VaryingLoad):
    """Another, which shares its base class with types that the engine knows."""


EACH_UNKNOWN = pytest.mark.parametrize("unknown", [Unknown(), UnknownLoad(power_kw=10)], ids=["own", "load"])


def case_with(name):
    return cases.case(EXAMPLES[name], kv=0.4)


def site_with(name):
    (subject,) = at_each_frequency(parse_case(case_with(name)))
    return subject.site


def place_of(element):
    (place,) = site_with("load").top
    return replace(place, element=element)


def test_no_type_is_a_subclass_of_another():
    """A `match` would take it for that other type."""
    assert [pair for pair in permutations(ELEMENT_TYPES.values(), 2) if issubclass(*pair)] == []


@EACH_TYPE
def test_each_type_is_in_the_circuit(name):
    site = site_with(name)
    (place,) = site.top
    assert {member.place for member in site.circuit.members} == {place}


@EACH_TYPE
def test_each_type_has_a_state_that_a_report_can_tell(name):
    assert len(settings_of(fully_on(site_with(name).circuit))) == 1


@EACH_TYPE
def test_each_type_has_an_active_power_just_if_it_is_a_load(name):
    (place,) = site_with(name).top
    assert (load_kw(place.element) > 0) == (role_of(place) is ElementRole.LOAD)


@EACH_TYPE
def test_the_rules_ask_for_emissions_just_if_the_type_emits(name):
    missing = [path for finding in cases.findings_of(case_with(name)) for path in finding.missing]
    assert ("installation.emissions" in missing) == site_with(name).has_emitters


@EACH_UNKNOWN
@pytest.mark.parametrize("simplified", [False, True])
def test_an_element_without_a_model_is_an_error(unknown, simplified):
    with pytest.raises(AssertionError, match="Unknown"):
        build_bus([place_of(unknown)], Modelling(simplified=simplified))


@EACH_UNKNOWN
@pytest.mark.parametrize(
    "question",
    [
        pytest.param(lambda place: traits_of(place.element), id="traits"),
        pytest.param(lambda place: load_kw(place.element), id="load"),
        pytest.param(rated_kva, id="rating"),
        pytest.param(lambda place: controllers_of([place], limits={}), id="compensation"),
        pytest.param(lambda place: list(doubts_on(place)), id="usual ranges"),
    ],
)
def test_an_unknown_element_never_counts_as_harmless(unknown, question):
    with pytest.raises(AssertionError, match="Unknown"):
        question(place_of(unknown))
