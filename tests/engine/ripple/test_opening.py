"""The plain words with which a ripple report opens, and that they blame the right equipment."""

import pytest

from engine import Report
from engine.ripple.opening.failures import FAILURES
from engine.ripple.opening.questions import QUESTIONS
from engine.ripple.rulebooks import RULEBOOKS
from engine.ripple.titles import TITLES
from tests.engine import oracle
from tests.support.cases import (
    PNE,
    bank,
    case,
    figure_4_1,
    generator,
    inverter,
    line,
    load,
    motor,
    power_station,
    report_of,
    transformer,
)

ONLY_INFORM = {
    *("network_current", "required_impedance", "one_transformer_out", "least_detuning"),
    *("greatest_detuning", "harmonic_resonance", "rectifier_load"),
}
NEVER_FAIL = {
    *("abnormal_level", "generation_at_connection", "generation_in_area", "lighting", "description"),
    *("measured_level", "scope", "unknown_filter", "device_type"),
}
LOADS = load(400, min_power_kw=100, cos_phi=0.75)
# A strong low-voltage connection, at which nothing of the grid is missing.
STREET = {"feed": [transformer(kva=630, uk=4)], "transmitter": {"nominal_kv": 20}, "area_generation_kva": 0}


def words(document, language="en"):
    report = report_of(document)
    return report.cause.render(language), report.gist.render(language)


def house(*equipment, **installation):
    return case(*equipment, kva=30, kv=0.4, grid=STREET, **{"emissions": []} | installation)


def orders(document):
    return {each.kind: each.order.render() for each in report_of(document).remedies}


def test_every_finding_that_can_decide_has_its_words():
    """A new finding must get its words, or be listed here as one that needs none."""
    of_rules = {each.id for book in RULEBOOKS.values() for rule in book.rules for each in rule.gives}
    assert set(QUESTIONS) == set(TITLES) - ONLY_INFORM
    assert set(FAILURES) == of_rules - NEVER_FAIL - ONLY_INFORM


@pytest.mark.parametrize(
    ("language", "cause", "gist"),
    [
        ("en", "The 160 kvar bank absorbs the ripple signal.", "160 kvar · needs 14 %"),
        (
            "de",
            "Die Kompensationsanlage mit 160 kvar saugt das Rundsteuersignal ab.",
            "160 kvar · braucht 14 %",
        ),
        ("cs", "Kondenzátorová baterie 160 kvar odsává signál HDO.", "160 kvar · potřebuje 14 %"),
    ],
)
def test_the_bank_of_figure_4_1_is_blamed(language, cause, gist):
    assert words(figure_4_1(7), language) == (cause, gist)


def test_of_two_banks_the_one_without_which_the_plant_holds_is_blamed_and_not_the_larger():
    harmless, harmful = bank([200], 14), bank([80], 7)
    assert oracle.least_ohm([transformer(LOADS, harmless)], 20, 183.33) > 400
    assert oracle.least_ohm([transformer(LOADS, harmful)], 20, 183.33) < 400
    cause, _gist = words(case(transformer(LOADS, harmless, harmful)))
    assert cause == "The 80 kvar bank (C2) absorbs the ripple signal."


def test_banks_that_each_break_the_limit_are_blamed_together():
    document = case(transformer(LOADS, bank([80], 7), bank([100], 7)))
    assert words(document)[0] == "The capacitor banks, 180 kvar in all, absorb the ripple signal."
    assert words(document, "cs")[0].endswith("180 kvar odsávají signál HDO.")


def test_a_bank_is_not_blamed_for_what_a_motor_does():
    equipment = [load(50), motor(900, x=10)]
    assert oracle.least_ohm([transformer(*equipment, kva=1000)], 20, 183.33) < 0.4 * 20**2 / 0.2
    cause, _gist = words(case(transformer(*equipment, bank([10], 14), kva=1000), kva=200))
    assert cause == "The 900 kVA motor absorbs the ripple signal."


def test_the_installation_is_blamed_where_no_kind_of_equipment_is_enough():
    document = case(transformer(load(50), motor(900, x=10), generator(900, x=10), kva=1000), kva=200)
    assert words(document)[0] == "The installation absorbs the ripple signal."


def test_the_plant_is_not_blamed_for_a_signal_that_is_too_weak_without_it():
    grid = {"measured_level_pct": 1.2, "operate_level_pct": 0.8, "feed": [line()]}
    cause, gist = words(figure_4_1(14, hz=216.67, rulebook=PNE, grid=grid))
    assert cause == "The ripple signal is too weak here, even without the installation."
    assert gist == "160 kvar · no standard remedy"


def test_generators_weaken_the_signal_of_a_long_line():
    cause, gist = words(power_station(20))
    assert cause == "The generators, 140000 kVA in all, weaken the ripple signal too much."
    assert gist == "140000 kVA of generation · needs a blocking circuit"


@pytest.mark.parametrize(
    ("document", "cause"),
    [
        (
            house(load(25), bank([2], 14), bank([11], 0)),
            "The 11 kvar bank (C2) has capacitors without reactors, which are not allowed here.",
        ),
        (
            case(transformer(LOADS, bank([8], 5.67), bank([40], 14)), hz=316.67),
            "The 8 kvar bank (C1) has reactors that are too small: at least 7 % are required here.",
        ),
        (
            house(load(20), {"type": "active_filter", "rated_kva": 5, "broadband": True}),
            "The 5 kVA active filter acts at the frequency of the ripple signal, which is not allowed.",
        ),
        (
            house(inverter(10), emissions=[{"frequency_hz": 183, "voltage_pct": 0.2}]),
            "What the installation emits disturbs the ripple signal.",
        ),
        (
            case(
                transformer(LOADS, {"type": "capacitor_bank", "steps_kvar": [10], "tuned_hz": [230]}),
                rulebook=PNE,
                grid={"short_circuit_mva": 100},
            ),
            "The 10 kvar bank filters out too little of the distortion that it is tuned to.",
        ),
    ],
)
def test_a_rule_on_ratings_blames_the_equipment_that_it_judges(document, cause):
    assert words(document)[0] == cause


def test_a_house_that_passes_is_listed_by_its_appliances():
    document = house(load(11, appliance="wallbox"), inverter(10, appliance="photovoltaics"))
    assert words(document) == (
        "The installation keeps every limit for the ripple signal that was checked.",
        "Photovoltaics 10 kVA, wallbox 11 kW",
    )


def test_a_pass_does_not_hide_a_warning():
    cause, _gist = words(case(transformer(LOADS, bank([40] * 4, 14, quality_factor=2))))
    assert cause.endswith("There is a warning to read.")


@pytest.mark.parametrize(
    ("document", "begins", "gist"),
    [
        (
            house(inverter(10, appliance="battery", filter_unknown=True)),
            "The 10 kVA battery may have filter circuits.",
            "filter unknown",
        ),
        (
            house(inverter(10, appliance="photovoltaics", emissions_unknown=True)),
            "The 10 kVA photovoltaic system may emit disturbances.",
            "emissions unknown",
        ),
        (house(inverter(10, filter_kvar=0.2)), "The 10 kVA inverter has filter", "has filter circuits"),
        (house(inverter(10), emissions=None), "The installer must say which", "emissions missing"),
        (
            house(inverter(10, appliance="battery", device_type="Unlisted")),
            "A device is not fully covered",
            "device type to check",
        ),
        (case(transformer()), "The installer must complete the list", "equipment missing"),
        (
            case(load(20), kva=30, kv=0.4),
            "The operator must first supply data on its own grid: the feed from the transmitter.",
            "grid data missing",
        ),
    ],
)
def test_a_case_that_needs_judgement_says_what_is_missing_and_who_must_act(document, begins, gist):
    report = report_of(document)
    assert report.verdict == "review"
    assert report.cause.render().startswith(begins)
    assert report.gist.render() == gist


def test_a_report_of_an_earlier_version_has_no_plain_words_but_its_deciding_finding():
    stored = report_of(figure_4_1(7)).model_dump(exclude={"cause", "gist"})
    report = Report.model_validate(stored)
    assert report.cause is None
    assert report.deciding_finding.id == "impedance_factor"


def test_an_order_rounds_the_capacitors_voltage_up_to_a_usual_rating():
    """400 V / (1 − 0.14) is 465 V."""
    document = case(transformer(load(1000, cos_phi=0.75), bank([50] * 8, 7), kva=1000, uk=6), kva=1000)
    assert orders(document)["detuning"] == "8 × 50 kvar, 14 % reactors, capacitors rated for at least 480 V"


def test_above_low_voltage_the_rating_is_rounded_up_to_three_digits():
    """20 kV / (1 − 0.14) is 23 256 V."""
    document = case(load(2000, cos_phi=0.75), bank([600], 7), kva=2000)
    assert orders(document)["detuning"] == "600 kvar, 14 % reactors, capacitors rated for at least 23300 V"


def test_an_order_names_each_of_several_banks_and_keeps_uneven_steps_in_their_order():
    document = case(transformer(LOADS, bank([12.5, 25, 25, 12.5], 7), bank([40], 14), bank([33.333], 7)))
    assert orders(document)["detuning"].split("; ") == [
        "C1: 12.5 kvar + 2 × 25 kvar + 12.5 kvar, 14 % reactors, capacitors rated for at least 480 V",
        "C3: 33.333 kvar, 14 % reactors, capacitors rated for at least 480 V",
    ]


def test_equal_banks_share_an_item_of_the_order():
    order = orders(case(transformer(LOADS, bank([80], 7), bank([80], 7))))["detuning"]
    assert order == "For each of C1, C2: 80 kvar, 14 % reactors, capacitors rated for at least 480 V"


def test_the_order_of_combined_detuning_gives_the_share_of_each_branch():
    remedies = report_of(house(load(25), bank([5, 5, 5], 0))).remedies
    (remedy,) = [each for each in remedies if each.kind == "combined_detuning"]
    built = remedy.case["installation"]["equipment"][1]
    second = f"{built['second_detuning_pct']:g} % reactors for {built['second_share_pct']:g} %"
    assert remedy.order.render().startswith(f"3 × 5 kvar, {built['detuning_pct']:g} % reactors for ")
    assert remedy.order.render().endswith(f"{second}, capacitors rated for at least 480 V")


def test_the_order_of_a_smaller_bank_keeps_its_reactors():
    assert orders(house(load(25), bank([5, 5, 5], 0)))["smaller_bank"] == "2 × 5 kvar, no reactors"


def test_the_order_of_a_blocking_circuit_has_the_reactor_that_was_assessed():
    (remedy,) = [each for each in report_of(power_station(20)).remedies if each.kind == "blocking_circuit"]
    circuit = remedy.case["installation"]["equipment"][0]["equipment"][0]
    order = remedy.order.render()
    assert order.startswith(f"Blocking circuit for 216.6 Hz before G1: {circuit['inductance_mh']:g} mH and ")
