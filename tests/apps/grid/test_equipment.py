"""No type of element counts as harmless for its area unless somebody has decided so."""

import pytest

from apps.grid.equipment import AREA_EFFECTS, draws_signal, generates
from engine.case.elements import ELEMENT_TYPES
from tests.support.cases import inverter, transformer


def test_every_type_of_element_has_its_effect_on_the_area():
    assert AREA_EFFECTS.keys() == ELEMENT_TYPES.keys()


@pytest.mark.parametrize("question", [generates, draws_signal])
def test_a_new_type_gets_no_answer(question):
    with pytest.raises(KeyError, match="fuel_cell"):
        question([transformer({"type": "fuel_cell"})])


def test_generators_and_inverters_generate():
    generating = {name for name in ELEMENT_TYPES if generates([transformer({"type": name})])}
    assert generating == {"generator", "inverter"}


def test_all_but_bare_transformers_and_inverters_draw_the_signal():
    harmless = {name for name in ELEMENT_TYPES if not draws_signal([transformer({"type": name})])}
    assert harmless == {"transformer", "inverter"}


def test_an_inverter_with_a_filter_draws_the_signal():
    assert draws_signal([transformer(inverter(30, filter_kvar=2))])


def test_an_inverter_whose_filter_is_not_known_may_draw_the_signal():
    assert draws_signal([transformer(inverter(30, filter_unknown=True))])
