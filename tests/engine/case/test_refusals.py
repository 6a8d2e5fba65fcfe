"""A faulty case is refused with all its faults, each of which names its field."""

import copy

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import CaseError, RippleCase, parse_case
from engine.case.elements import Transformer
from tests.support.cases import bank, case, figure_4_1, inverter, line, load, motor, transformer

FIRST = "installation.equipment[0]"
COMPONENTS = {"type": "component_bank", "steps_uf": [308], "reactors_mh": [77], "connection": "delta"}
DEVICE_TYPE = {"name": "Demo 1", "accepted": True, "kind": "battery"}
MEASURED = {"type": "measured_impedance", "frequency_hz": [100, 200], "r_ohm": [1, 1], "x_ohm": [1, 1]}


def overriding(**change):
    override = {"limit": "plain_capacitors_pct", "value": 30, "reason": "Demo."} | change
    return case(load(1), grid={"limit_overrides": [override]})


def faults(document):
    with pytest.raises(CaseError) as refusal:
        parse_case(document)
    return [fault.render() for fault in refusal.value.faults]


def nested(depth):
    return load(1) if depth == 1 else line(nested(depth - 1))


@pytest.mark.parametrize(
    ("document", "path", "advice"),
    [
        (case(transformer(uk=0.06)), f"{FIRST}.uk_pct", "If 6 % is meant, write 6."),
        (case(transformer(uk=31)), f"{FIRST}.uk_pct", "Accepted: 1 to 30."),
        (case(transformer(kv=400)), f"{FIRST}.secondary_kv", "primary voltage of 20 kV"),
        (case(transformer(transformer(kv=0.69))), f"{FIRST}.equipment[0].secondary_kv", "of 0.4 kV"),
        (case(transformer(count=1.5)), f"{FIRST}.count", "whole number"),
        (case(bank([50], 0.07)), f"{FIRST}.detuning_pct", "If 7 % is meant, write 7."),
        (case(bank([50, 50], [7, 0.14])), f"{FIRST}.detuning_pct[1]", "If 14 % is meant, write 14."),
        (case(bank([50, 50], [7])), f"{FIRST}.detuning_pct", "Steps: 2, values: 1."),
        (case(bank([50], 0, tuned_hz=[245, 345])), f"{FIRST}.tuned_hz", "Steps: 1, values: 2."),
        (case(bank([50], 7, tuned_hz=[245])), f"{FIRST}.tuned_hz", "not both"),
        (case(bank([50, 0])), f"{FIRST}.steps_kvar[1]", "out of range"),
        (case(bank([5] * 33)), f"{FIRST}.steps_kvar", "At most 32"),
        (case(bank([5], switching="auto")), f"{FIRST}.switching", "'sequential'"),
        (case(bank([5], detuning_pc=7)), f"{FIRST}.detuning_pc", "Is detuning_pct meant?"),
        (case(load(10, cos_phi=1.1)), f"{FIRST}.cos_phi", "to 1."),
        (case(load(10, min_power_kw=11)), f"{FIRST}.min_power_kw", "full load of 10 kW"),
        (case(load(float("nan"))), f"{FIRST}.power_kw", "not a finite number"),
        (case(load(float("inf"))), f"{FIRST}.power_kw", "not a finite number"),
        (case(load(10**400)), f"{FIRST}.power_kw", "not a finite number"),
        (case(load(True)), f"{FIRST}.power_kw", "not a number"),
        (case(load("4,5")), f"{FIRST}.power_kw", "decimal point"),
        (case(load(1, name="a\0b")), f"{FIRST}.name", "one line of text"),
        (case(load(1, equipment=[])), f"{FIRST}.equipment", "not known"),
        (case(motor(10, x=0.18)), f"{FIRST}.subtransient_pct", "write 18"),
        (case(load(1, phase="L1")), f"{FIRST}.phase", "only up to 1 kV, and this one is at 20 kV"),
        (case(load(1, appliance="battery")), f"{FIRST}.appliance", "'wallbox'"),
        (case(load(1, filter_kvar=1)), f"{FIRST}.filter_kvar", "Enter capacitors as a bank"),
        (case(load(1, start_ratio=5)), f"{FIRST}.start_ratio", "Enter a motor"),
        (case(inverter(5, filter_kvar=1, filter_unknown=True)), f"{FIRST}.filter_unknown", "not both"),
        (case(inverter(5, appliance="battery", photovoltaic=True)), f"{FIRST}.photovoltaic", "A battery"),
        (case(load(1), grid={"device_types": [DEVICE_TYPE] * 2}), "grid.device_types", "once"),
        (case({"type": "Trafo"}), f"{FIRST}.type", "'transformer'"),
        (case({}), f"{FIRST}.type", "required"),
        (case(), "installation.equipment", "at least one"),
        (case(load(1), kv=20_000), "grid.nominal_kv", "to 420"),
        (case(load(1), hz=[]), "grid.ripple_hz", "at least one"),
        (case(load(1), hz=[175, 175]), "grid.ripple_hz", "once"),
        (case(load(1), rulebook="vde"), "rulebook", "'tor-d3'"),
        (case(load(1), emissions=[{"frequency_hz": 200}]), "installation.emissions[0].voltage_pct", "either"),
        (case(load(1), grid={"feed": [load(1)]}), "grid.feed[0].type", "'line'"),
        (case(load(1), grid={"feed": [transformer()]}), "grid.feed", "ends at 0.4 kV"),
        (
            case(load(1), grid={"feed": [line({"type": "phase_load", "power_kw": 1})]}),
            "grid.feed[0].equipment[0].type",
            "symmetrical",
        ),
        (case(load(1), grid={"abnormal_feeds": [{"name": "x", "feed": []}]}), "grid.feed", "normal feed"),
        (
            case(load(1), grid={"feed": [], "abnormal_feeds": [{"name": "x", "feed": [transformer()]}]}),
            "grid.abnormal_feeds[0].feed",
            "ends at 0.4",
        ),
        (overriding(limit="epsilon"), "grid.limit_overrides[0].limit", "impedance_factor_mv"),
        (overriding(value=0.35), "grid.limit_overrides[0].value", "write 35"),
        (overriding(reason=" "), "grid.limit_overrides[0].reason", "required"),
        (case(bank([80], capacitor_rated_kv=0.525)), f"{FIRST}.capacitor_rated_kv", "20 to 40 kV"),
        (case(COMPONENTS), f"{FIRST}.reactors_mh", "Check units and connection"),
        (case(MEASURED | {"frequency_hz": [200, 100]}), f"{FIRST}.frequency_hz", "ascending"),
        (case(MEASURED | {"x_ohm": [1]}), f"{FIRST}.x_ohm", "Frequencies: 2, values: 1."),
        (case(*[load(1)] * 501), "installation.equipment", "at most 500"),
        (case(nested(11)), FIRST + ".equipment[0]" * 9 + ".equipment", "at most 10 levels"),
        (case(bank([1] * 100_000)), f"{FIRST}.steps_kvar", "too many"),
    ],
)
def test_a_refusal_names_the_field_and_what_is_accepted(document, path, advice):
    (fault,) = faults(document)
    assert fault.startswith(f"{path}: ")
    assert advice in fault


@pytest.mark.parametrize("document", [case(*[load(1)] * 500), case(nested(10)), case(bank([5] * 32))])
def test_the_size_limits_themselves_are_accepted(document):
    assert parse_case(document).to_document() == document


def test_all_faults_come_together():
    found = faults(case(transformer(load(-1), bank([0], 0.07), uk=0, kv=400), hz=[]))
    fields = {fault.split(":")[0].split(".")[-1] for fault in found}
    assert fields == {"ripple_hz", "uk_pct", "secondary_kv", "power_kw", "steps_kvar[0]", "detuning_pct"}


def test_a_case_built_from_models_is_checked_too():
    step_up = Transformer(type="transformer", rated_kva=400, uk_pct=4, secondary_kv=30)
    with pytest.raises(CaseError, match="secondary_kv"):
        RippleCase(**case(step_up))


def _slots(value):
    """Each dict or list in a document, with each of its keys."""
    for key in value if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from _slots(value[key])


JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=5),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["type", "equipment", "x"]), inner)
    ),
    max_leaves=5,
)


@settings(max_examples=300, derandomize=True, deadline=None, database=None)
@given(st.integers(0, 1000), JSON)
def test_any_value_anywhere_is_accepted_or_refused_with_a_message(where, value):
    document = copy.deepcopy(figure_4_1(7, grid={"feed": [line()], "transmitter": {"nominal_kv": 20}}))
    slots = list(_slots(document))
    holder, key = slots[where % len(slots)]
    holder[key] = value
    try:
        accepted = parse_case(document)
    except CaseError as refusal:
        message = str(refusal)
    else:
        assert accepted.kind == "ripple"
        return
    assert ": " in message
