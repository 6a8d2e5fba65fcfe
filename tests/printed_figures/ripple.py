"""TOR D3 V2.1 (2006) and PNE 33 3430-6 (2011)."""

from functools import cache

import numpy as np

from engine.circuit.elements import resonance_hz
from engine.circuit.tree import admittance_in, fully_on
from tests.engine.plants import circuit_of
from tests.printed_figures.row import Row
from tests.support.cases import (
    PNE,
    bank,
    case,
    finding,
    findings_of,
    generator,
    line,
    load,
    power_station,
    transformer,
)


def least_detuning(uk, **options):
    """Both examples have 240 kvar behind 630 kVA."""
    found = findings_of(case(transformer(bank([240]), kva=630, uk=uk), kva=630, **options))
    return finding(found, "least_detuning").value


def permitted_drop():
    found = findings_of(case(load(10), kv=0.4, hz=216.67, grid={"feed": [transformer()]}))
    return finding(found, "lv_level_drop").limit


def consumer(finding_id, kv):
    """The examples of 3.1.1 and 3.1.2. The first prints no load or u_k, and its figures need neither."""
    plant, measured = {
        110: (transformer(load(10_000), kva=12_500, uk=11, kv=27), 1.8),
        22: (transformer(bank([400]), kva=1000, uk=6), 1.7),
    }[kv]
    grid = {"measured_level_pct": measured, "operate_level_pct": 0.78}
    document = case(plant, kva=plant["rated_kva"], kv=kv, hz=216.6, rulebook=PNE, grid=grid)
    return finding(findings_of(document), finding_id)


@cache
def station(finding_id, km):
    """Returns a finding on the power station of PNE 3.2, behind a line of this length."""
    return finding(findings_of(power_station(km)), finding_id)


def parts(ohm):
    """Returns R, X and the magnitude Z."""
    return ohm.real, ohm.imag, abs(ohm)


def worked_ohm(part, km):
    """Returns the impedance of the feed or of the installation, from the working that the report shows."""
    step = {each.name: each.value for each in station("level_drop", km).working}
    return complex(step[f"{part}_r_ohm"], step[f"{part}_x_ohm"])


def ohm_at_110_kv(*equipment):
    """Returns the impedance of this equipment at 216.6 Hz, with all of it switched on."""
    circuit = circuit_of(list(equipment), 110)
    return 110**2 / admittance_in(circuit, [fully_on(circuit)], np.array([216.6]))[0, 0]


def generator_ohm():
    return ohm_at_110_kv(generator(70_000))


def transformer_ohm():
    return ohm_at_110_kv(transformer(generator(70_000), kva=70_000, uk=8, kv=10.5)) - generator_ohm()


def busbar_ohm(km):
    units = power_station(km)["installation"]["equipment"]
    return ohm_at_110_kv(line(*units, km=km, r=0.347, x=0.4))


def level_from_2_pct(km):
    return 2 * (1 - station("level_drop", km).value / 100)


TOR_ROWS = [
    Row("4.2", "Resonance at 7 % detuning", "189", "Hz", lambda: resonance_hz(7)),
    Row("Annex B", "Least detuning at 167 Hz", "12", "%", lambda: least_detuning(6, hz=167)),
    Row("Annex C", "Permitted drop below 250 Hz", "25", "%", permitted_drop),
]

FIRST = "3.2, example 1"
SECOND = "3.2, example 2"
ROUNDED = "From rounded parts"
PNE_ROWS = [
    Row("3.1.1", "Least level at 110 kV", "1.56", "% of Un", lambda: consumer("lowest_level", 110).limit),
    Row("3.1.1", "Required impedance", "968", "Ω", lambda: consumer("required_impedance", 110).value),
    Row("3.1.2", "Least level at 22 kV", "1.48", "% of Un", lambda: consumer("lowest_level", 22).limit),
    Row("3.1.2", "Required impedance", "242", "Ω", lambda: consumer("required_impedance", 22).value),
    Row(
        FIRST,
        "Line of 20 km: R, X, Z",
        "6.9 34.7 35.4",
        "Ω",
        lambda: parts(worked_ohm("feed", 20)),
        0.2,
        ROUNDED,
    ),
    Row(FIRST, "Generator: R, X", "11.2 112.3", "Ω", lambda: parts(generator_ohm())[:2]),
    Row(FIRST, "Transformer: R, X", "5.99 59.9", "Ω", lambda: parts(transformer_ohm())[:2]),
    Row(
        FIRST,
        "Plant: R, X, Z",
        "8.6 86.1 86.53",
        "Ω",
        lambda: parts(worked_ohm("installation", 20)),
        0.2,
        ROUNDED,
    ),
    Row(FIRST, "Level left of 2 %", "1.42", "% of Un", lambda: level_from_2_pct(20)),
    Row(FIRST, "Drop", "29", "%", lambda: station("level_drop", 20).value),
    Row(
        FIRST, "Plant and line: R, X, Z", "15.5 120.8 121.8", "Ω", lambda: parts(busbar_ohm(20)), 0.4, ROUNDED
    ),
    Row(FIRST, "Added transmitter current", "10.4", "A", lambda: station("transmitter_load", 20).value),
    Row(SECOND, "Line of 1.7 km: R, X, Z", "0.59 2.95 3.0", "Ω", lambda: parts(worked_ohm("feed", 1.7))),
    Row(SECOND, "Level left of 2 %", "1.93", "% of Un", lambda: level_from_2_pct(1.7)),
    Row(
        SECOND,
        "Drop",
        "3.5",
        "%",
        lambda: station("level_drop", 1.7).value,
        5,
        "Misprint: it rounds the level before it subtracts",
    ),
    Row(
        SECOND,
        "Measured level after the drop",
        "1.76",
        "% of Un",
        lambda: station("lowest_level", 1.7).value,
        1.5,
        "Misprint: it puts the level 1.93 in place of the drop",
    ),
    Row(
        SECOND, "Plant and line: R, X, Z", "9.19 89.1 89.6", "Ω", lambda: parts(busbar_ohm(1.7)), 0.2, ROUNDED
    ),
    Row(
        SECOND,
        "Added transmitter current",
        "14.17",
        "A",
        lambda: station("transmitter_load", 1.7).value,
        0.2,
        ROUNDED,
    ),
    Row("4.2, eq. 18", "Resonance at 5 % detuning", "223.61", "Hz", lambda: resonance_hz(5)),
    Row(
        "Figure 12",
        "Least detuning at 183.3 Hz",
        "10.7",
        "%",
        lambda: least_detuning(4, kv=22, hz=183.3, rulebook=PNE),
    ),
]
