"""The rules on capacitors, blocking circuits, filters, lamps and rectifiers, on both sides of each limit."""

import pytest

from tests.support.cases import (
    PNE,
    bank,
    blocking,
    case,
    finding,
    findings_of,
    ids,
    inverter,
    line,
    load,
    transformer,
)

TOR = "tor-d3"


def plant(*equipment, kva=1000, **options):
    """The findings on a load of 800 kW and this equipment, behind a transformer of 1000 kVA."""
    return findings_of(case(transformer(load(800), *equipment, kva=1000, uk=6), kva=kva, **options))


def rectifier(kw, **fields):
    return {"type": "rectifier_load", "power_kw": kw, **fields}


def harmonic_filter(kvar, hz=245, **fields):
    return {"type": "capacitor_bank", "steps_kvar": [kvar], "tuned_hz": [hz], **fields}


@pytest.mark.parametrize(
    ("rulebook", "hz", "kvar", "value", "limit", "status"),
    [
        (TOR, 249.9, 350, 35, 35, "pass"),
        (TOR, 249.9, 351, 35.1, 35, "fail"),
        (PNE, 216.6, 450, 45, 45, "pass"),
        (PNE, 216.6, 451, 45.1, 45, "fail"),
        (TOR, 250, 10, 10, 10, "pass"),
        (TOR, 250, 10.1, 10.1, 10, "fail"),
        (PNE, 283.3, 11, 11, 10, "fail"),
    ],
)
def test_plain_capacitors(rulebook, hz, kvar, value, limit, status):
    """Below 250 Hz all compensation counts, and from there only the capacitors without reactors."""
    steps = [kvar - 100, 100] if hz < 250 else [kvar, 500]
    found = finding(plant(bank(steps, [0, 14]), rulebook=rulebook, hz=hz), "plain_capacitors")
    assert found.value == pytest.approx(value)
    assert found.limit == limit
    assert found.status == status


@pytest.mark.parametrize(
    ("source", "status"),
    [
        (rectifier(200), "pass"),
        (rectifier(201), "fail"),
        ({"type": "lighting", "power_kw": 201, "ballast": "electronic"}, "fail"),
        (inverter(200), "pass"),
        (inverter(201), "review"),
    ],
)
def test_harmonic_sources_above_a_fifth_forbid_plain_capacitors(source, status):
    assert finding(plant(bank([5], 0), source), "plain_capacitors").status == status


def test_the_engineer_may_allow_the_transformer_as_base_if_the_bank_is_alone_on_it():
    allowed = {"kva": 500, "grid": {"transformer_as_base": True}}
    assert "an engineer may allow" in finding(plant(bank([300], 0), kva=500), "plain_capacitors").message
    assert finding(plant(bank([300], 0), **allowed), "plain_capacitors").value == 30
    assert finding(plant(bank([300], 0), bank([50], 14), **allowed), "plain_capacitors").value == 70


@pytest.mark.parametrize(("existing", "share"), [([], 10), ([bank([10])], 40)])
def test_in_low_voltage_that_base_is_the_distribution_transformer(existing, share):
    grid = {
        "transformer_as_base": True,
        "transmitter": {"nominal_kv": 20},
        "feed": [transformer(), line(*existing)],
    }
    findings = findings_of(case(bank([40], 0), kva=100, kv=0.4, grid=grid))
    assert finding(findings, "plain_capacitors").value == share


@pytest.mark.parametrize(
    ("tuned", "mh", "blocked"),
    [
        (400, 0.5, True),
        (408, 0.5, True),
        (408.5, 0.5, False),
        (392, 0.5, True),
        (391.5, 0.5, False),
        (400, 0.0016, True),
        (400, 0.0015, False),
    ],
)
def test_what_counts_as_blocked(tuned, mh, blocked):
    """100 kvar have 0.2 Ω at 400 Hz, as has a circuit of 0.00159 mH with a quality factor of 50."""
    found = plant(blocking(bank([100], 0), hz=tuned, mh=mh), hz=400)
    assert finding(found, "plain_capacitors").status == ("not_applicable" if blocked else "fail")
    assert ("exempts nothing" in finding(found, "blocking_circuit").message) != blocked


def test_a_blocking_circuit_reports_its_drop():
    """144 A through 0.1 mH, raised by the capacitor beside it."""
    current_a = 100 / 0.4 / 3**0.5
    reactance_ohm = 314.159e-4 / (1 - (50 / 400) ** 2)
    drop = 100 * current_a * reactance_ohm / (400 / 3**0.5)
    found = plant(blocking(bank([100], 0), hz=400, mh=0.1), hz=400)
    assert finding(found, "blocking_circuit").value == pytest.approx(drop, rel=1e-3)


@pytest.mark.parametrize("rulebook", [TOR, PNE])
@pytest.mark.parametrize(
    ("hz", "detuning", "limit", "status"),
    [
        (250, 7, 7, "pass"),
        (250, 6.9, 7, "fail"),
        (350, 5.67, 7, "fail"),
        (350.1, 5, 5, "pass"),
        (350.1, 4.9, 5, "fail"),
    ],
)
def test_detuning_from_250_hz(rulebook, hz, detuning, limit, status):
    found = finding(plant(bank([50, 50], [14, detuning]), hz=hz, rulebook=rulebook), "detuning")
    assert found.value == detuning
    assert found.limit == limit
    assert found.status == status


@pytest.mark.parametrize(
    ("rulebook", "equipment", "status"),
    [
        (TOR, [bank([36], 14)], "pass"),
        (TOR, [bank([36], 12.5)], "fail"),
        (TOR, [bank([35], 7)], "not_applicable"),
        (PNE, [bank([45], 7)], "not_applicable"),
        (PNE, [bank([46], 7)], "fail"),
        (TOR, [bank([10], 7), rectifier(21)], "fail"),
        (TOR, [bank([30, 30], [5.67, 12.5])], "fail"),
        (TOR, [bank([30, 30], [5.67, 12.5], switching="sequential")], "not_applicable"),
        (TOR, [bank([20] * 4, [5.67, 5.67, 14, 14], switching="sequential")], "fail"),
        (TOR, [bank([20, 40], [5.67, 14], switching="sequential")], "not_applicable"),
        (TOR, [bank([19, 41], [5.67, 14], switching="sequential")], "fail"),
        (TOR, [bank([30], 5.67, switching="fixed"), bank([30], 14, switching="fixed")], "not_applicable"),
        (TOR, [bank([60], 5.67, second_detuning_pct=14, second_share_pct=33)], "fail"),
        (TOR, [bank([20, 20, 20, 1], [5.67, 5.67, 5.67, 14])], "fail"),
        (TOR, [bank([60], 5.67, second_detuning_pct=12.5)], "not_applicable"),
        (TOR, [bank([30, 30], [8, 12.5])], "fail"),
        (TOR, [harmonic_filter(60)], "not_applicable"),
        (TOR, [blocking(bank([60], 7), hz=183.33, mh=0.5)], "not_applicable"),
    ],
)
def test_detuning_in_low_voltage_below_250_hz(rulebook, equipment, status):
    findings = findings_of(case(load(80), *equipment, kva=100, kv=0.4, rulebook=rulebook))
    assert finding(findings, "detuning").status == status


def test_in_medium_voltage_below_250_hz_the_impedance_decides_instead():
    assert "detuning" not in ids(plant(bank([400], 7)))


@pytest.mark.parametrize(
    ("order", "warned"), [(5, True), (7.3, True), (7.5, False), (9, False), (11, True), (13, True)]
)
def test_a_resonance_near_a_harmonic_is_warned_of(order, warned):
    """A bank Q behind S/uk resonates at the order √(S / (uk Q))."""
    kvar = 1000 / 0.06 / order**2
    station = transformer(bank([kvar], 0), kva=1000, uk=6, r_over_x=0.01)
    found = finding(findings_of(case(station)), "harmonic_resonance")
    assert found.status == "info"
    assert (f"Harmonic {round(order)}: series" in found.message) == warned
    assert ("Warning" in found.message) == warned


@pytest.mark.parametrize(("margin", "status"), [(1.01, "pass"), (0.99, "fail")])
def test_a_filter_must_have_half_the_grids_impedance_under_pne(margin, status):
    """Tuned to the harmonic, it has the resistance n X_L / 30. The grid includes the transformer."""
    grid_impedance = abs(0.1 + 1j) * 5 * (1 / 100_000 + 0.06 / 1000)
    resistance_of_1_kvar = 5 * 0.04 / 0.96 / 30
    kvar = margin * resistance_of_1_kvar / (0.5 * grid_impedance)
    findings = plant(harmonic_filter(kvar, 250), rulebook=PNE, grid={"short_circuit_mva": 100})
    found = finding(findings, "filter_absorption")
    assert found.value == pytest.approx(0.5 / margin)
    assert found.status == status


def test_without_the_short_circuit_power_the_filter_is_for_review():
    found = finding(plant(harmonic_filter(100), rulebook=PNE), "filter_absorption")
    assert found.missing == ["grid.short_circuit_mva"]


@pytest.mark.parametrize(
    ("kvar", "switching", "status"),
    [(300, "any", "pass"), (301, "any", "review"), (75, "fixed", "pass"), (76, "fixed", "review")],
)
def test_filters_that_overcompensate_need_consent_under_tor(kvar, switching, status):
    found = plant(load(400, cos_phi=0.8), harmonic_filter(kvar, switching=switching))
    assert finding(found, "filter_absorption").status == status


@pytest.mark.parametrize(
    ("ballast", "hz", "status"),
    [("parallel", 300, "pass"), ("parallel", 316.67, "review"), ("duo", 1050, "pass")],
)
def test_lighting(ballast, hz, status):
    lamps = {"type": "lighting", "power_kw": 5, "ballast": ballast}
    assert finding(plant(lamps, hz=hz), "lighting").status == status


@pytest.mark.parametrize(
    ("source", "hz", "noted"),
    [
        (rectifier(201), 383.33, True),
        (rectifier(200), 383.33, False),
        (rectifier(900), 283.33, False),
        (rectifier(900, smoothing="reactor"), 1050, False),
    ],
)
def test_many_smoothed_rectifiers_at_a_high_frequency_are_noted(source, hz, noted):
    statuses = [each.status for each in plant(source, hz=hz) if each.id == "rectifier_load"]
    assert statuses == (["info"] if noted else [])


@pytest.mark.parametrize(("hz", "outside"), [(175, True), (183.3, False), (283.33, False), (283.4, True)])
def test_the_scope_of_pne(hz, outside):
    statuses = [each.status for each in plant(hz=hz, rulebook=PNE) if each.id == "scope"]
    assert statuses == (["review"] if outside else [])
    assert "scope" not in ids(plant(hz=hz))
