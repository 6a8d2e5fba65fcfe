"""Quantity, reference voltage and unit come from the header or from the user, and are never guessed."""

import io
import math
import random

import openpyxl
import pytest

from engine import CaseError
from engine.readers.recordings.weekly_minimum import weekly_minimum
from tests.engine.readers.recordings.short_files import (
    BETWEEN_PHASES_PCT,
    MAINS,
    PERCENT,
    TIMES,
    TO_NEUTRAL_PCT,
    VOLTS,
    level,
    names,
    read,
    table,
)

# Words of the two questions that the reader asks.
WHICH = "not clear which"
REFERENCE = "between phases or from phase to neutral"


def workbook(header, values, merged):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in [*header, *([time, *values] for time in TIMES)]:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    book.save(file)
    return file.getvalue()


PAIRS = [
    *("AB,BC,CA", "AB,BC,AC", "A-B,B-C,C-A", "Uab,Ubc,Uca", "VAB,VBC,VCA", "Ua-Ub,Ub-Uc,Uc-Ua"),
    *("L1-L2,L2-L3,L3-L1", "L2/L1,L3/L2,L1/L3", "L1–L2,L2–L3,L1–L3", "L1 - L2,L2 - L3,L3 - L1"),
    *("L1L2,L2L3,L3L1", "L1 L2,L2 L3,L3 L1", "L1_L2,L2_L3,L3_L1", "L12,L23,L31", "UL1L2,UL2L3,UL3L1"),
    *("U12,U23,U31", "U21,U32,U13", "U1-2,U2-3,U3-1", "U1-U2,U2-U3,U3-U1", "U₁₂,U₂₃,U₃₁", "12,23,31"),
    *("1-2,2-3,3-1", "Urms12,Urms23,Urms31", "U12max,U23max,U31max", "RS,ST,TR", "R-Y,Y-B,B-R", "UV,VW,WU"),
    *("Phase 1-2,Phase 2-3,Phase 3-1", "Fáze A-B,Fáze B-C,Fáze C-A", "L1 to L2,L2 to L3,L3 to L1"),
    *("L1:L2,L2:L3,L3:L1", "L1.2,L2.3,L3.1", "L1 und L2,L2 und L3,L3 und L1"),
    *("U1 (L1-L2),U2 (L2-L3),U3 (L3-L1)", "CH1 L1-L2,CH2 L2-L3,CH3 L3-L1", "ULL1,ULL2,ULL3"),
    *(
        names(f"{word} {{}}").replace(";", ",")
        for word in ("ph-ph", "L-L", "UΔ", "verkettet", "sdr.", "sdružené napětí")
    ),
]
PHASES = [
    *("L1,L2,L3", "L1N,L2N,L3N", "L1-N,L2-N,L3-N", "L1/PE,L2/PE,L3/PE", "U1,U2,U3", "UL1,UL2,UL3"),
    *("U10,U20,U30", "1N,2N,3N", "AN,BN,CN", "A-N,B-N,C-N", "A,B,C", "Va,Vb,Vc", "R,S,T"),
    *("Fáze 1,Fáze 2,Fáze 3", "U1 (L1-N),U2 (L2-N),U3 (L3-N)", "L1 3s,L2 3s,L3 3s", "ph-n A,ph-n B,ph-n C"),
    *("L1 10 min,L2 10 min,L3 10 min", "L1 200 ms,L2 200 ms,L3 200 ms"),
]
PATTERNS = ["{} [V]", "Vsignal_{}_max (V)", "Rundsteuerpegel {} in V", "Úroveň HDO {} 216,67 Hz [V]"]


@pytest.mark.parametrize("pattern", PATTERNS)
@pytest.mark.parametrize("phases", PAIRS)
def test_volts_between_phases_are_taken_against_the_nominal_voltage(pattern, phases):
    assert level(table(f"Time;{names(pattern, phases)}", VOLTS)) == pytest.approx(BETWEEN_PHASES_PCT)


@pytest.mark.parametrize("pattern", PATTERNS)
@pytest.mark.parametrize("phases", PHASES)
def test_volts_of_one_phase_are_taken_against_the_voltage_to_neutral(pattern, phases):
    assert level(table(f"Time;{names(pattern, phases)}", VOLTS)) == pytest.approx(TO_NEUTRAL_PCT)


@pytest.mark.parametrize(
    "header",
    [
        "Time;" + names("Signal CH{} [V]", "1,2,3"),
        "Time;" + names("Kanal {} [V]", "1,2,3"),
        "Time;" + names("Leiterspannung {} [V]"),
        "Time;" + names("Signal ph-ph {}N [V]"),
        "Time;V;V;V",
        "Wiring: L1-L2, L2-L3, L3-L1\nTime;" + names("U{} [V]", "1,2,3"),
        "Wiring;3-wire delta\nTime;" + names("Signal {} [V]"),
    ],
)
def test_an_open_connection_is_asked_for(header):
    data = table(header, VOLTS)
    with pytest.raises(CaseError, match=REFERENCE):
        level(data)
    assert level(data, connection="phase_to_phase") == pytest.approx(BETWEEN_PHASES_PCT)
    assert level(data, connection="phase_to_neutral") == pytest.approx(TO_NEUTRAL_PCT)
    assert level(data, reference_v=100) == pytest.approx(3.1)


@pytest.mark.parametrize("phases", ["U12,U2,U3", "U 1 2,U 2 3,U 3 1"])
def test_chosen_columns_that_form_no_set_need_a_reference(phases):
    with pytest.raises(CaseError, match=REFERENCE):
        level(table(f"Time;{names('{} [V]', phases)}", VOLTS), columns="2, 3, 4")


OTHERS = [
    *("THD U {} [%]", "THDu {} %", "Klirrfaktor {} [%]", "H5 {} [%]", "U 250 Hz {} [%]", "U5 {} [%]"),
    *("Oberschwingung 7 {} [%]", "Harmonické napětí 3 {} [V]", "Zwischenharmonische 4 {} [%]"),
    *("Pst {}", "Flicker {} [%]", "I {} [A]", "Signal {} [A]", "Signalstrom {} [%]", "Proud HDO {} [%]"),
    *("Signal {} [% of limit]", "IHDO {} [%]", "Signal {} [%In]"),
    "Signalqualität {} [%]",
    *("P {} [kW]", "Signal limit {} [%]", "Unsymmetrie {} [%]", "Welligkeit {} [%]", "U 50 Hz {} [%]"),
]


@pytest.mark.parametrize("other", OTHERS)
def test_another_quantity_is_not_taken_for_the_signal(other):
    with pytest.raises(CaseError, match=WHICH):
        level(table(f"Time;{names(other)}", VOLTS), unit="percent")


@pytest.mark.parametrize("other", OTHERS)
@pytest.mark.parametrize("phases", ["AN,BN,CN", "L1,L2,L3"])
def test_the_signal_is_found_beside_another_quantity(other, phases):
    assert level(table(f"Time;{names(other)};{names('Signal {} [%]', phases)}", VOLTS, PERCENT)) == 0.8


@pytest.mark.parametrize(
    ("header", "values"),
    [
        ("Time;Signal min %;Signal avg %;Signal max %", [VOLTS]),
        ("Time;U1 %;U2 %;U3 %;Signal %", [VOLTS, "0,8"]),
        ("Time;U1 %;U2 %;U3 %;Pegel R %;Pegel S %;Pegel T %", [VOLTS, PERCENT]),
        ("THD report\nTime;U1 %;U2 %;U3 %", [VOLTS]),
        ("Größe: Strom\nTime;L1 %;L2 %;L3 %", [VOLTS]),
        ("Spannungsabweichung\nTime;L1 %;L2 %;L3 %", [VOLTS]),
        ("Messwert;Leistungsfaktor\nTime;L1 %;L2 %;L3 %", [VOLTS]),
        ("Time;THD;;\n;U1 %;U2 %;U3 %", [VOLTS]),
        ("Time;;Signal;;;THD;\n;L1 %;L2 %;L3 %;L1 %;L2 %;L3 %", [PERCENT, VOLTS]),
        ("Time;H12 %;H23 %;H31 %", [VOLTS]),
    ],
)
def test_names_that_leave_the_quantity_open_are_asked_about(header, values):
    with pytest.raises(CaseError, match=WHICH):
        level(table(header, *values))


def test_the_question_gives_the_numbers_that_answer_it():
    data = table(f"Time;{names('THD {} [%]')};{names('IH4 {} [%]')}", VOLTS, PERCENT)
    with pytest.raises(CaseError, match=r"5, 6, 7 \(IH4 L1 \[%\] …\)"):
        level(data)
    found = weekly_minimum(read(data, columns="5, 6, 7"))
    assert found.level_pct == 0.8
    assert "Check that the right columns were chosen" in found.warnings[0].render()


def test_a_word_chooses_a_quantity_only_if_it_names_it():
    data = table(f"Time;{names('H2 {} max %')};{names('H21 {} avg %')}", PERCENT, VOLTS)
    assert level(data, columns="h2") == 0.8
    assert level(data, columns="avg H21") == 3.1
    with pytest.raises(CaseError, match=WHICH):
        level(data, columns="max")


@pytest.mark.parametrize(
    ("columns", "message"),
    [("1, 2, 3", "not three columns"), ("2, 2, 3", "not three columns"), ("HDO", "No column's name holds")],
)
def test_a_choice_that_fits_no_columns_is_refused(columns, message):
    with pytest.raises(CaseError, match=message):
        level(table(f"Time;{names('{} %')}", PERCENT), columns=columns)


def test_the_ripple_frequency_tells_two_signals_apart():
    data = table(f"Time;{names('Signal 217 Hz {} %')};{names('Signal 1050 Hz {} %')}", PERCENT, VOLTS)
    assert level(data, ripple_hz=[216.67]) == 0.8
    assert level(data, ripple_hz=[1050]) == 3.1
    with pytest.raises(CaseError, match=WHICH):
        level(data)


def test_a_signal_of_another_frequency_is_asked_about():
    with pytest.raises(CaseError, match=WHICH):
        level(table(f"Time;{names('Signal 217 Hz {} %')}", PERCENT), ripple_hz=[183.33])


@pytest.mark.parametrize("values", [MAINS, "57,7;58,1;57,9"])
def test_steady_mains_voltage_is_no_signal_at_a_higher_level(values):
    with pytest.raises(CaseError, match="like a mains voltage"):
        level(table(f"Time;{names('U {} [V]')}", values), nominal_kv=20)


@pytest.mark.parametrize(("pattern", "columns"), [("HDO {} [V]", ""), ("U {} [V]", "2 3 4")])
def test_a_signal_may_be_as_high_as_a_mains_voltage(pattern, columns):
    found = level(table(f"Time;{names(pattern)}", MAINS), nominal_kv=20, columns=columns)
    assert found == pytest.approx(230 * math.sqrt(3) / 200)


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        *(
            (pattern, TO_NEUTRAL_PCT)
            for pattern in (
                *("Rundsteuerpegel {} 99%-Wert [V]", "Signal {} 95 % V", "Signal [V] {} (99,9%)"),
                *("HDO {} 99. percentil (V)", "Signal {} 95th percentile Volts", "U {} CP95 [Vrms]"),
                *("Signal 0,4 kV {} [V]", "Signal {} V max", "Signal {} 99 Prozent [V]"),
            )
        ),
        ("Signal {} [% of fundamental]", 3.1),
        ("Signal {} %U1", 3.1),
        ("Signal {} 99% [mV]", TO_NEUTRAL_PCT / 1000),
        *((pattern, 3.1) for pattern in ("Signal {} 99% [%]", "V {} %", "HDO {} v %", "Signal {} [% of Un]")),
    ],
)
def test_a_percentile_or_a_symbol_in_a_name_is_no_unit(pattern, expected):
    assert read(table(f"Time;{names(pattern)}", VOLTS)).levels_pct.min() == pytest.approx(expected)


@pytest.mark.parametrize(
    ("pattern", "message"),
    [
        ("Signal {} 99%", "volts or percent"),
        *((each, "volts or percent") for each in ("Signal99% {}", "Signal {} max95%", "Signal {} %95")),
        ("Signal {} 95th percentile", "volts or percent"),
        ("Signal {} [V] [%]", "units do not agree"),
    ],
)
def test_an_open_unit_is_asked_for(pattern, message):
    data = table(f"Time;{names(pattern)}", VOLTS)
    with pytest.raises(CaseError, match=message):
        level(data)
    assert level(data, unit="volts") == pytest.approx(TO_NEUTRAL_PCT)


@pytest.mark.parametrize("unit", ["dB", "‰", "p.u."])
def test_another_unit_cannot_be_declared_to_be_percent(unit):
    with pytest.raises(CaseError, match="Export volts or percent"):
        level(table(f"Time;{names(f'Signal {{}} [{unit}]')}", VOLTS), unit="percent")


def test_cells_in_percent_do_not_override_volts_in_the_name():
    with pytest.raises(CaseError, match="units do not agree"):
        level(table(f"Time;{names('Signal {} [V]')}", "3,1 %;3,2 %;3,3 %"))


def test_other_columns_settle_the_decimal_mark():
    data = table(f"Time;{names('HDO {} [V]')};f [Hz]", "1,155;1,160;1,170", "49,98")
    assert read(data, nominal_kv=20).levels_pct.min() == pytest.approx(1.155 * math.sqrt(3) / 200)


@pytest.mark.parametrize(
    "header",
    [
        "Zeit;L1-L2;L2-L3;L3-L1\n;Max;Max;Max\n;V;V;V",
        ";Rundsteuerpegel;;\nZeit;L1-L2;L2-L3;L3-L1\nEinheit;[V];;",
        "Größe;Signal;Signal;Signal\nPhase;12;23;31\nEinheit;V;V;V",
        "Zeit;Signal verkettet [V];;\n;Max;;\n;L1;L2;L3",
        "Messung Süd\nGerät;PQ 200;Nr.;4711\nFrequenz;50 Hz\nZeit;U12;U23;U31\n;V;V;V",
        "Zeit;U12 [V];U23 [V];U31 [V]\nMinimum;0,1;0,2;0,3",
        "Start;13.03.2026;23:40\nZeit;U12 [V];U23 [V];U31 [V]",
    ],
)
def test_a_header_of_several_rows(header):
    assert level(table(header, VOLTS)) == pytest.approx(BETWEEN_PHASES_PCT)


@pytest.mark.parametrize(
    ("header", "values"),
    [
        ("Zeit;Spannung [V];;;Rundsteuerpegel [%];;\n;L1;L2;L3;L1;L2;L3", [MAINS, PERCENT]),
        (";HDO;;;THD;;\nČas;L1;L2;L3;L1;L2;L3\n;%;%;%;%;%;%", [PERCENT, VOLTS]),
        ("Time;L1;;L2;;L3;\n;THD;Signal;THD;Signal;THD;Signal\n;%;%;%;%;%;%", ["3;0,8;3;0,9;3;0,9"]),
        (f"Time;Voltage [%];;\n;{names('Signal {}')}", [PERCENT]),
        (f"Time;Voltage [V];;;;;\n;L1;L2;L3;{names('Signal {} [%]')}", [MAINS, PERCENT]),
    ],
)
def test_a_title_reaches_over_its_columns_in_csv(header, values):
    assert level(table(header, *values)) == 0.8


@pytest.mark.parametrize(
    ("titles", "merged"),
    [
        ([["Zeit", "Spannung [V]", None, None, "Rundsteuerpegel [%]"]], ["B1:D1", "E1:G1"]),
        ([[None, None, None, None, "HDO [%]"]], ["E1:G1"]),
        ([["Messung Süd"], ["Zeit", "THD", None, None, "Signal %"]], ["A1:G1", "A2:A3", "B2:D2", "E2:G2"]),
        (
            [["Zeit", "Spannung"], [None, "THD [%]", None, None, "Rundsteuerung [%]"]],
            ["B1:G1", "B2:D2", "E2:G2"],
        ),
    ],
)
def test_a_merged_title_belongs_to_each_column_under_it(titles, merged):
    header = [*titles, [None, *["L1", "L2", "L3"] * 2]]
    assert level(workbook(header, [3.1, 3.2, 3.3, 0.8, 0.9, 0.9], merged)) == 0.8


def test_a_merged_title_ends_where_its_cell_does():
    header = [["Zeit", "Signal [%]"], [None, *["L1", "L2", "L3"] * 2]]
    assert level(workbook(header, [0.8, 0.9, 0.9, 0.3, 0.3, 0.3], ["B1:D1"])) == 0.8


def test_a_full_export_of_2500_columns():
    harmonics = [
        f"Spannung Oberschwingungen Effektivwert {order} L{phase}N {kind}"
        for order in range(2, 280)
        for phase in (1, 2, 3)
        for kind in ("Min", "Mittel", "Max")
    ]
    data = table(f"Zeit;{';'.join(harmonics)};{names('Signal {}N [V]')}", *[",1"] * len(harmonics), VOLTS)
    assert level(data.replace(b";", b"\t")) == pytest.approx(TO_NEUTRAL_PCT)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Time;Interval", "{date} {clock};00:10:00"),
        ("Time;x", "{date} {clock};01:00"),
        ("Time;End", "{date} {clock};{clock}"),
        ("Export;Time", "2026-04-01 08:00:00;{date} {clock}"),
        ("Date;Elapsed;Time", "{date};0{n}:00:10;{clock}"),
        ("Dauer;Datum;Zeit", "00:10:00;{date};{clock}"),
        ("Date;x;Time", "{date} 00:00:00;00:10:00;{clock}"),
    ],
)
def test_an_interval_or_a_constant_stamp_is_not_the_time_of_a_reading(header, row):
    rows = [row.format(date=time[:10], clock=time[11:], n=n) + f";{PERCENT}" for n, time in enumerate(TIMES)]
    found = weekly_minimum(read("\n".join([f"{header};{names('{} %')}", *rows]).encode()))
    assert found.start == TIMES[0]
    assert found.end == TIMES[-1]


def test_averages_are_warned_of():
    found = weekly_minimum(read(table(f"Time;{names('Signal {} avg %')}", PERCENT)))
    assert "hold averages" in found.warnings[0].render()


def test_the_level_does_not_depend_on_the_other_columns_or_their_order():
    chance = random.Random(12)
    for _ in range(150):
        is_between = chance.random() < 0.5
        signal = names(chance.choice(PATTERNS[1:]), chance.choice(PAIRS if is_between else PHASES))
        columns = list(zip(signal.split(";"), VOLTS.split(";"), strict=True))
        for other in chance.sample(OTHERS, 4):
            columns += [(name, "0,5") for name in names(other, chance.choice(PAIRS + PHASES)).split(";")]
        chance.shuffle(columns)
        header, values = zip(*columns, strict=True)
        expected = BETWEEN_PHASES_PCT if is_between else TO_NEUTRAL_PCT
        assert level(table(";".join(["Time", *header]), *values)) == pytest.approx(expected), header
