"""Bad input for the capacity study is refused with its field's path."""

import pytest

from engine import CaseError, parse_case
from engine.case.faults import format_path
from tests.support.cases import case, inverter, load, motor, report_of, transformer
from tests.support.feeders import cable, on_cable

AT_A_BUS = {"network": {"bus": "1"}}


@pytest.mark.parametrize(
    ("document", "path", "words"),
    [
        (on_cable(load(1), grid=AT_A_BUS), "grid.feed", "comes from the network"),
        (
            on_cable(load(1), grid=AT_A_BUS | {"feed": None}),
            "grid.short_circuit_mva",
            "comes from the network",
        ),
        (on_cable(load(1), grid={"impedance_angle_deg": 91}), "grid.impedance_angle_deg", "0 to 90"),
        (on_cable(load(1), grid={"feed": [cable(amperes=0.27)]}), "grid.feed[0].max_current_a", "write 270"),
        (on_cable(load(1), grid={"light_load_pct": 60, "heavy_load_pct": 50}), "grid.light_load_pct", "50 %"),
        (on_cable(load(1), grid={"heavy_load_pct": 0.8}), "grid.heavy_load_pct", "write 80"),
        (on_cable(load(1), grid={"generation_pct": 0.75}), "grid.generation_pct", "write 75"),
        (
            on_cable(load(1), grid={"limit_overrides": {"rise": 3}}),
            "grid.limit_overrides[0].limit",
            "unbalance_kva",
        ),
        (
            on_cable(load(1), grid={"limit_overrides": {"lowest_voltage_pct": 0.9}}),
            "grid.limit_overrides[0].value",
            "write 90",
        ),
        (on_cable(load(1), grid={"generation_pct": 1}), "grid.generation_pct", "5 to 200"),
        (on_cable(load(1), grid={"supply_swing_pct": 0.02}), "grid.supply_swing_pct", "write 2"),
        (on_cable(load(1, step_kw=2)), "installation.equipment[0].step_kw", "1 kW"),
        (
            on_cable(inverter(1, phase="L1"), grid={"nominal_kv": 20}),
            "installation.equipment[0].phase",
            "1 kV",
        ),
        (on_cable(inverter(1), export_limit_kw=-1), "installation.export_limit_kw", "0 to"),
    ],
)
def test_a_refusal_names_its_field_and_its_cause(document, path, words):
    with pytest.raises(CaseError) as refusal:
        parse_case(document)
    (fault,) = refusal.value.faults
    assert format_path(fault.path) == path
    assert words in fault.render()


def test_a_feed_that_ends_at_another_voltage_names_both_fields():
    with pytest.raises(CaseError, match="supply's voltage") as refusal:
        parse_case(on_cable(load(1), grid={"supply_kv": 20}))
    assert [format_path(fault.path) for fault in refusal.value.faults] == ["grid.feed", "grid.nominal_kv"]


def test_the_fields_for_50_hz_change_nothing_in_ripple_control():
    plain = case(transformer(load(200), motor(50), inverter(30)))
    units = load(200, step_kw=5), motor(50, cos_phi=0.7, start_cos_phi=0.3), inverter(30, cos_phi=0.9)
    assert report_of(case(transformer(*units), export_limit_kw=1, import_limit_kw=1)) == report_of(plain)
