"""The approval of a house is one page."""

import io
import json

import pytest
from pypdf import PdfReader

from apps.applications.models import Application
from apps.letters.models import Letter
from tests.apps.support import letter_text, pdf_text
from tests.support import cases

PHOTOVOLTAICS = {"type": "inverter", "appliance": "photovoltaics", "rated_kva": 10}
BATTERY = {"type": "inverter", "appliance": "battery", "rated_kva": 3, "charging_kw": 3, "phase": "L1"}
WALLBOX = {"type": "load", "appliance": "wallbox", "power_kw": 11, "min_power_kw": 0}
HEAT_PUMP = {"type": "load", "appliance": "heat_pump", "power_kw": 4, "min_power_kw": 0}
HOUSE = [PHOTOVOLTAICS, BATTERY, WALLBOX, HEAT_PUMP]


def decided(world, equipment, outcome="approved", language="en", **wording):
    station = {"type": "transformer", "rated_kva": 400, "uk_pct": 4, "secondary_kv": 0.4}
    world.change(world.area, transmitter={"level_pct": 2, "nominal_kv": 20}, area_generation_kva=0)
    world.change(world.point, nominal_kv=0.4, short_circuit_mva=5, feed=[station])
    application = world.assessed(cases.case(*equipment, kva=18, kv=0.4, emissions=[]))
    Application.objects.update(language=language)
    return world.decide(application, outcome, **wording)


@pytest.mark.parametrize(
    ("language", "names"),
    [
        ("en", ["Photovoltaics", "Battery", "Wallbox", "Heat pump"]),
        ("de", ["Photovoltaik", "Batterie", "Wallbox", "Wärmepumpe"]),
        ("cs", ["Fotovoltaika", "Baterie", "Wallbox", "Tepelné čerpadlo"]),
    ],
)
def test_it_names_each_appliance_on_one_page(world, language, names):
    unknown = [PHOTOVOLTAICS | {"filter_unknown": True}, *HOUSE[1:]]
    wording = {"reason": "Demo reason. " * 8, "conditions": "Demo condition. " * 5}
    decided(world, unknown, "approved_with_conditions", language, **wording)
    world.work()
    pdf = bytes(Letter.objects.get().pdf)
    reader = PdfReader(io.BytesIO(pdf))
    assert len(reader.pages) == 1
    assert [name for name in names if name not in pdf_text(pdf)] == []
    assert json.loads(reader.attachments["findings.json"][0])["reports"][0]["assumptions"] != []


def test_it_speaks_of_no_annex(world, without_typesetting):
    text = letter_text(decided(world, HOUSE))
    assert "The approval covers the installation listed above." in text
    assert "annex" not in text.lower()


@pytest.mark.parametrize(
    ("equipment", "outcome"),
    [
        pytest.param(HOUSE, "rejected", id="a rejection"),
        pytest.param([*HOUSE, cases.load(5)], "approved", id="other equipment"),
        pytest.param([PHOTOVOLTAICS | {"filter_kvar": 400}], "approved", id="a broken limit"),
    ],
)
def test_any_other_letter_keeps_its_annex(world, without_typesetting, equipment, outcome):
    assert "Annex to" in letter_text(decided(world, equipment, outcome, reason="Demo reason"))


def test_a_limit_that_the_operator_has_set_is_shown_in_the_annex(world, without_typesetting):
    world.change(world.area, limit_overrides=[{"limit": "disturbance_pct", "value": 0.5, "reason": "Demo"}])
    assert "which the operator has set in place of 0.1" in letter_text(decided(world, HOUSE))


def test_it_states_nothing_that_the_installer_has_not_said(world, without_typesetting):
    equipment = [PHOTOVOLTAICS | {"emissions_unknown": True}, HEAT_PUMP | {"phase": "unknown"}]
    text = letter_text(decided(world, equipment, reason="Demo reason"))
    assert "Emissions of the whole installation: not known." in text
    assert "single-phase on" not in text
    assert "We take a wallbox or heat pump to have no filter" in text
