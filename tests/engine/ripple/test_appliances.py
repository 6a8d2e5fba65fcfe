"""An ordinary house passes, and nothing unknown or assumed makes a wrong verdict."""

import math

import pytest

from engine import parse_case
from engine.report.document import verdict_of
from engine.report.operating_state import describe_state
from engine.ripple.statements import contradictions
from tests.properties import wording
from tests.support.cases import (
    PNE,
    bank,
    blocking,
    case,
    figure_4_1,
    finding,
    findings_of,
    generator,
    ids,
    inverter,
    line,
    load,
    motor,
    report_of,
    transformer,
)

HZ = 216.67
FEED = [transformer(load(160), kva=400, uk=4), line(km=0.2, r=0.206, x=0.08)]
VILLAGE = {
    "operate_level_pct": 0.78,
    "measured_level_pct": 1.8,
    "area_generation_kva": 0,
    "short_circuit_mva": 5,
    "transmitter": {"level_pct": 2, "nominal_kv": 20, "current_a": 40, "max_current_a": 100},
    "feed": FEED,
}
SOLAR = inverter(10, appliance="photovoltaics")
BATTERY = inverter(5, appliance="battery", charging_kw=5)
WALLBOX = load(11, appliance="wallbox")
HEAT_PUMP = load(4, appliance="heat_pump")
SINGLE_PHASE = {"phase": "L1"}
RULEBOOKS = pytest.mark.parametrize("rulebook", ["tor-d3", PNE])


def house(*equipment, rulebook="tor-d3", grid=None, **installation):
    installation = {"emissions": []} | installation
    grid = VILLAGE | (grid or {})
    return case(*equipment, kva=30, kv=0.4, hz=HZ, rulebook=rulebook, grid=grid, **installation)


def verdict(document):
    return verdict_of(findings_of(document))


def drop_pct(*equipment):
    return finding(findings_of(house(*equipment)), "level_drop").value


@RULEBOOKS
@pytest.mark.parametrize("phases", [{}, SINGLE_PHASE], ids=["three-phase", "single-phase"])
def test_an_ordinary_house_passes(rulebook, phases):
    equipment = [each | phases for each in (SOLAR, BATTERY, WALLBOX, HEAT_PUMP)]
    report = report_of(house(*equipment, rulebook=rulebook))
    assert report.verdict == "pass"
    assert wording.violations(report) == []


@pytest.mark.parametrize(("rulebook", "expected"), [("tor-d3", "review"), (PNE, "pass")])
def test_even_a_small_filter_ends_the_exemption(rulebook, expected):
    findings = findings_of(house(SOLAR | {"filter_kvar": 0.2}, WALLBOX, rulebook=rulebook))
    assert "not exempt: U1 Photovoltaics" in finding(findings, "generation_at_connection").message
    assert verdict_of(findings) == expected


def test_photovoltaics_count_in_the_area_and_a_battery_does_not():
    assert report_of(house(SOLAR, BATTERY, rulebook=PNE)).contribution.generation_kva == 10


def test_the_deciding_state_and_the_assumptions_name_the_appliances():
    report = report_of(house(WALLBOX, HEAT_PUMP))
    state = describe_state(finding(report, "lv_level_drop").state).render()
    assert "P1 Wallbox 11 kW; P2 Heat pump 4 kW" in state
    assert any(each.message.startswith("P2 Heat pump: It may run") for each in report.assumptions)


# What is not known


@RULEBOOKS
@pytest.mark.parametrize("kv", [0.4, 20, 110])
@pytest.mark.parametrize(
    ("flag", "finding_id", "path"),
    [
        ("filter_unknown", "unknown_filter", "installation.equipment[0].filter_kvar"),
        ("emissions_unknown", "disturbance_at_ripple", "installation.emissions"),
    ],
)
def test_an_exempt_inverter_needs_review_once_something_is_not_known(rulebook, kv, flag, finding_id, path):
    def plant(**fields):
        return case(inverter(400, appliance="battery", **fields), kv=kv, rulebook=rulebook, emissions=[])

    assert verdict(plant()) == "pass"
    findings = findings_of(plant(**{flag: True}))
    assert verdict_of(findings) == "review"
    assert finding(findings, finding_id).missing == [path]
    assert "U1 Battery" in finding(findings, finding_id).message


def test_an_unknown_filter_is_not_called_exempt():
    assert "generation_at_connection" not in ids(findings_of(house(SOLAR | {"filter_unknown": True})))


def test_known_emissions_still_fail_beside_unknown_ones():
    loud = [{"frequency_hz": HZ, "voltage_pct": 0.2}]
    assert verdict(house(SOLAR | {"emissions_unknown": True}, emissions=loud)) == "fail"


def test_a_site_that_only_emits_too_much_is_told_nothing_of_banks():
    report = report_of(house(SOLAR, emissions=[{"frequency_hz": HZ, "voltage_pct": 0.2}]))
    assert report.no_remedy.render().startswith("The equipment must emit less")


def test_no_remedy_passes_with_an_unknown_filter():
    document = figure_4_1(7, emissions=[])
    document["installation"]["equipment"][0]["equipment"].append(inverter(10, filter_unknown=True))
    assert {remedy.verdict for remedy in report_of(document).remedies} == {"review"}


def test_an_unknown_filter_in_the_feed_needs_review():
    feed = [transformer(inverter(50, filter_unknown=True))]
    unknown = finding(findings_of(house(WALLBOX, grid={"feed": feed})), "unknown_filter")
    assert unknown.missing == ["grid.feed[0].equipment[0].filter_kvar"]


@pytest.mark.parametrize(("emitted_hz", "expected"), [(HZ, "review"), (HZ + 100, "review"), (550, "pass")])
def test_unknown_emissions_in_the_area_matter_to_whoever_adds_to_them(emitted_hz, expected):
    emissions = [{"frequency_hz": emitted_hz, "voltage_pct": 0.01}]
    assert verdict(house(SOLAR, grid={"area_emissions_unknown": True}, emissions=emissions)) == expected


@pytest.mark.parametrize(
    ("equipment", "expected"),
    [
        ([load(22, appliance="wallbox"), load(22, appliance="heat_pump")], "pass"),
        ([load(33, appliance="wallbox")], "review"),
        ([WALLBOX] * 3, "review"),
        ([motor(12, appliance="heat_pump", count=2)], "review"),
    ],
)
def test_appliances_beyond_a_households_must_declare_their_emissions(equipment, expected):
    assert verdict(house(*equipment, emissions=None)) == expected


@pytest.mark.parametrize("emissions", [None, []])
def test_an_installation_without_a_converter_can_say_that_its_emissions_are_not_known(emissions):
    assert verdict(house(WALLBOX, emissions=emissions, emissions_unknown=True)) == "review"


@pytest.mark.parametrize(
    ("document", "is_unknown"),
    [
        (house(SOLAR), False),
        (house(WALLBOX, emissions=None), False),
        (house(SOLAR, emissions=None), True),
        (house(SOLAR | {"emissions_unknown": True}), True),
        (house(WALLBOX, emissions_unknown=True), True),
    ],
)
def test_the_area_learns_whether_a_plant_may_emit_more_than_is_declared(document, is_unknown):
    assert report_of(document).contribution.emissions_unknown is is_unknown


@pytest.mark.parametrize(
    ("listed_hz", "voltage_pct", "finding_id", "expected"),
    [
        (225, 0.11, "disturbance_at_ripple", "review"),
        (225, 0.09, "disturbance_at_ripple", "pass"),
        (175, 0.11, "disturbance_at_ripple", "pass"),  # the group ends below 200 Hz
        (230, 0.11, "disturbance_at_ripple", "pass"),  # no group is listed there
        (125, 0.31, "disturbance_at_sidebands", "review"),
        (325, 0.31, "disturbance_at_sidebands", "review"),
    ],
)
def test_an_emission_midway_between_two_harmonics_may_be_their_whole_group(
    listed_hz, voltage_pct, finding_id, expected
):
    emissions = [{"frequency_hz": listed_hz, "voltage_pct": voltage_pct}]
    assert finding(findings_of(house(SOLAR, emissions=emissions)), finding_id).status == expected


def test_a_group_in_the_area_adds_to_the_sites_own():
    group = [{"frequency_hz": 225, "voltage_pct": 0.08}]
    found = finding(
        findings_of(house(SOLAR, grid={"area_emissions": group}, emissions=group)), "disturbance_at_ripple"
    )
    assert found.status == "review"
    assert found.value == pytest.approx(0.08 * math.sqrt(2))


@pytest.mark.parametrize(("own_pct", "blames_others"), [(0.09, True), (0.3, False)])
def test_the_cause_names_the_area_only_if_the_site_alone_would_pass(own_pct, blames_others):
    area = {"area_emissions": [{"frequency_hz": HZ, "voltage_pct": 0.09}]}
    report = report_of(house(SOLAR, grid=area, emissions=[{"frequency_hz": HZ, "voltage_pct": own_pct}]))
    assert ("others in the area" in report.cause.render("en")) is blames_others


@RULEBOOKS
@pytest.mark.parametrize(("each_kvar", "expected"), [(2.5, []), (2.6, ["review"])])
def test_filters_of_appliances_count_against_the_10_kvar_of_plain_capacitors(rulebook, each_kvar, expected):
    wallboxes = [WALLBOX | {"filter_kvar": each_kvar}] * 4
    findings = findings_of(house(*wallboxes, rulebook=rulebook, grid={"ripple_hz": [283.33]}))
    assert [each.status for each in findings if each.id == "plain_capacitors"] == expected


def test_a_unit_on_an_unknown_phase_is_single_phase():
    assert drop_pct(load(3, phase="unknown")) == pytest.approx(drop_pct(load(18)))


# What is assumed


@pytest.mark.parametrize(
    ("unit", "sixfold"),
    [
        (load(3), load(18)),
        (motor(2), motor(12)),
        (generator(1), generator(6)),
        (WALLBOX | {"power_kw": 3}, load(18)),
    ],
)
def test_a_single_phase_unit_lowers_the_signal_like_six_three_phase_ones(unit, sixfold):
    assert drop_pct(unit | SINGLE_PHASE) == pytest.approx(drop_pct(sixfold))


@pytest.mark.parametrize("unit", [SOLAR, WALLBOX | {"power_kw": 2}])
def test_a_single_phase_filter_raises_the_signal_like_six_three_phase_ones(unit):
    def rise_pct(element):
        return finding(findings_of(house(element)), "lv_level_rise").value

    single_phase = unit | SINGLE_PHASE | {"filter_kvar": 0.3}
    assert rise_pct(single_phase) == pytest.approx(rise_pct(inverter(10, filter_kvar=1.8)))


def test_a_single_phase_units_emitted_current_counts_double_also_in_the_area():
    emissions = [{"frequency_hz": HZ, "current_a": 0.2}]
    three_phase = finding(findings_of(house(SOLAR, emissions=emissions)), "disturbance_at_ripple").value
    report = report_of(house(SOLAR | SINGLE_PHASE, emissions=emissions))
    assert finding(report, "disturbance_at_ripple").value == pytest.approx(2 * three_phase)
    assert report.contribution.emissions[0]["voltage_pct"] == pytest.approx(2 * three_phase)


def test_a_single_phase_generator_counts_threefold():
    counted = finding(findings_of(house(generator(3, **SINGLE_PHASE))), "generation_at_connection")
    assert (counted.value, counted.status) == (9, "review")


def test_a_blocking_circuit_is_rated_for_a_single_phase_units_current():
    findings = findings_of(house(blocking(load(2.3, **SINGLE_PHASE), hz=HZ, mh=1)))
    (current,) = [each for each in finding(findings, "blocking_circuit").working if each.unit == "A"]
    assert current.value == pytest.approx(2300 / (400 / math.sqrt(3)))


@pytest.mark.parametrize(
    "heat_pump", [HEAT_PUMP, motor(4 / 0.85, 50, appliance="heat_pump", start_ratio=2)], ids=["load", "motor"]
)
def test_a_heat_pump_is_also_tried_as_a_compressor_on_the_grid(heat_pump):
    assert drop_pct(heat_pump) == pytest.approx(drop_pct(motor(4 / 0.85, 12.5)))


def test_an_appliance_damps_no_resonance():
    def factor(consumer):
        return finding(findings_of(case(transformer(consumer, bank([160], 7)))), "impedance_factor").value

    assert factor(load(300, appliance="wallbox")) == pytest.approx(factor(load(300, min_power_kw=0)))


def test_what_is_only_assumed_fails_no_plant():
    crowded = {"area_generation_kva": 100}
    findings = findings_of(house(SOLAR, HEAT_PUMP | SINGLE_PHASE, rulebook=PNE, grid=crowded))
    drop = finding(findings, "level_drop")
    assert drop.value > drop.limit
    assert drop.status == "review"
    assert "assumed of P1 Heat pump" in drop.message


def test_a_plant_that_fails_as_rated_fails_with_appliances_too():
    assert verdict(house(HEAT_PUMP | SINGLE_PHASE, bank([30], 0))) == "fail"


def test_whether_appliances_are_sources_of_harmonics_is_left_to_an_engineer():
    assert finding(findings_of(house(WALLBOX, bank([5], 0))), "plain_capacitors").status == "review"


# Contradictions


@pytest.mark.parametrize(("start_ratio", "expected"), [(None, "pass"), (2, "pass"), (8, "review")])
def test_a_reactance_that_the_starting_current_contradicts_makes_no_pass(start_ratio, expected):
    assert verdict(case(transformer(motor(800, 35, start_ratio=start_ratio), kva=630), kva=400)) == expected


@pytest.mark.parametrize(("consumer", "name"), [(BATTERY, "U2 Battery"), (WALLBOX, "P1 Wallbox")])
def test_charging_contradicts_generation_only(consumer, name):
    (fault,) = contradictions(parse_case(house(SOLAR, consumer, generation_only=True)))
    assert name in fault.render()


@pytest.mark.parametrize(("charging_kw", "expected"), [(0, "not_applicable"), (400, "review")])
def test_a_battery_that_charges_takes_no_exemption_from_the_statement(charging_kw, expected):
    plant = transformer(inverter(400, charging_kw=charging_kw), bank([50], 14))
    findings = findings_of(case(plant, generation_only=True, emissions=[]))
    assert finding(findings, "impedance_factor").status == expected


# Device types

EMITTED = {"frequency_hz": HZ, "current_a": 0.05}
LISTED = {
    "filter_kvar": 0,
    "name": "Demo 10",
    "accepted": True,
    "kind": "photovoltaics",
    "rated_kva": 10,
    "emissions": [EMITTED],
}
TYPED = SOLAR | {"device_type": "Demo 10"}


def type_finding(*equipment, listed=LISTED, emissions=(EMITTED,)):
    document = house(*equipment, grid={"device_types": [listed]}, emissions=list(emissions))
    return finding(findings_of(document), "device_type")


@pytest.mark.parametrize("element", [TYPED, TYPED | {"appliance": None, "photovoltaic": True}])
def test_a_unit_with_the_data_of_an_accepted_type_passes(element):
    assert type_finding(element).status == "pass"


@pytest.mark.parametrize(
    ("change", "path"),
    [
        ({"name": "Demo 11"}, "installation.equipment[0].device_type"),
        ({"accepted": False}, "grid.device_types"),
        ({"emissions": None}, "grid.device_types"),
        ({"filter_kvar": None}, "grid.device_types"),
        ({"kind": "battery"}, "installation.equipment[0].appliance"),
        ({"rated_kva": 5}, "installation.equipment[0].rated_kva"),
        ({"filter_kvar": 0.2}, "installation.equipment[0].filter_kvar"),
        ({"emissions": [EMITTED | {"current_a": 0.5}]}, "installation.emissions"),
    ],
)
def test_nobody_can_borrow_a_types_name(change, path):
    objection = type_finding(TYPED, listed=LISTED | change)
    assert objection.status == "review"
    assert objection.missing == [path]
    assert "U1 Photovoltaics" in objection.message


@pytest.mark.parametrize(("entries", "expected"), [(1, "review"), (2, "pass")])
def test_each_unit_of_a_type_needs_its_own_emissions(entries, expected):
    assert type_finding(TYPED, TYPED, emissions=[EMITTED] * entries).status == expected


@pytest.mark.parametrize(("start_ratio", "expected"), [(6, "pass"), (3, "review"), (None, "review")])
def test_a_heat_pump_has_the_starting_current_of_its_type(start_ratio, expected):
    listed = {"name": "Demo 4", "accepted": True, "kind": "heat_pump", "rated_kva": 4, "start_ratio": 6}
    heat_pump = HEAT_PUMP | {"device_type": "Demo 4", "start_ratio": start_ratio}
    assert type_finding(heat_pump, listed=listed).status == expected


def test_a_unit_cannot_charge_with_more_than_its_types_power():
    assert type_finding(TYPED | {"charging_kw": 500}).missing == ["installation.equipment[0].charging_kw"]
