"""A week of readings as people save it, its faults, and the warnings about it."""

import io
import math
import random

import openpyxl
import pytest

from engine import CaseError
from engine.readers.recordings.recording_file import read_recording
from engine.readers.recordings.weekly_minimum import weekly_minimum
from tests.engine.readers.tables.workbooks import xlsx
from tests.support.recordings import LOWEST_AT, LOWEST_PCT, as_csv, week

PHASE_VOLTS = 110_000 / math.sqrt(3) / 100


def level(data, **options):
    return weekly_minimum(
        read_recording(data if isinstance(data, bytes) else data.encode(), nominal_kv=110, **options)
    )


def warnings(rows):
    return " ".join(warning.render() for warning in level(as_csv(rows)).warnings)


def comma(value):
    return f"{value:.2f}".replace(".", ",")


def workbook(percent_cells=False):
    book = openpyxl.Workbook()
    book.active.append(["Demo recorder"])
    sheet = book.create_sheet()
    sheet.append(["Date", "Time", *(f"U L{n}" + ("" if percent_cells else " in %") for n in (1, 2, 3))])
    for when, *levels in week():
        sheet.append(
            [when.date(), when.time(), *(value / 100 if percent_cells else value for value in levels)]
        )
    for column in "CDE" if percent_cells else ():
        for cell in sheet[column]:
            cell.number_format = "0.00%"
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


GERMAN = {"separator": ";", "number": comma}
SAME_WEEK = {
    "plain": as_csv(),
    "German Excel": as_csv(
        header="sep=;\nMessung Süd\n\nDatum;Uhrzeit;UL1;UL2;UL3\n;;%;%;%", date="%d.%m.%Y;%H:%M:%S", **GERMAN
    )
    .replace("\n", "\r\n")
    .encode("cp1252"),
    "Czech": as_csv(
        header="Čas;Fáze 1 (%);Fáze 2 (%);Fáze 3 (%)", date="%-d. %-m. %Y %-H:%M", **GERMAN
    ).encode("cp1250"),
    "UTF-16 with tabs": as_csv(header="TIME\tVA %\tVB %\tVC %", separator="\t").encode("utf-16"),
    "month first": as_csv(date="%m/%d/%Y %I:%M %p"),
    "day first": as_csv(date="%d/%m/%y %H:%M"),
    "month names": as_csv(date="%d-%b-%Y %H:%M"),
    "Czech month names": as_csv(header="t;L1 %;L2 %;L3 %", date="%-d. března %Y %H:%M", **GERMAN).encode(
        "cp1250"
    ),
    "weekdays": as_csv(date="%a %d.%m.%Y %H:%M"),
    "a short year first": as_csv(date="%y-%m-%d %H:%M"),
    "Excel's days beside a clock": "Date,Time,L1 %,L2 %,L3 %\n"
    + "".join(f"{46081 + when.day},{when:%H:%M},{a},{b},{c}\n" for when, a, b, c in week()),
    "with a zone": as_csv(date="%Y-%m-%dT%H:%M:%S+00:00"),
    "time last": "L3 %,L1 %,L2 %,Time\n" + "".join(f"{c},{a},{b},{when}\n" for when, a, b, c in week()),
    "newest first": as_csv(week()[::-1]),
    "quoted decimal commas": as_csv(number=lambda value: f'"{comma(value)}"'),
    "three decimals": as_csv(number="{:.3f}".format),
    "units in the cells": as_csv(header="t,a,b,c", number="{:.2f} %".format),
    "volts": as_csv(header="t,U1 [V],U2 [V],U3 [V]", number=lambda value: f"{value * PHASE_VOLTS:.1f}"),
    "volts between phases": as_csv(
        header="t,U12 [V],U23 [V],U31 [V]", number=lambda value: f"{value * 1100:.0f}"
    ),
    "thousands": as_csv(
        header="t;L1 V;L2 V;L3 V", separator=";", number=lambda v: f"{v * PHASE_VOLTS:,.0f}".replace(",", ".")
    ),
    "beside mains and current": as_csv(
        [[when, 63_500, 63_500, 63_500, 9, 9, 9, *levels] for when, *levels in week()],
        header="t,U L1 [V],U L2 [V],U L3 [V],I L1 [A],I L2 [A],I L3 [A],HDO L1 [%],HDO L2 [%],HDO L3 [%]",
    ),
    "blank between telegrams": as_csv(
        week()[1:] + week()[:1], number=lambda value: f"{value:.2f}" if value > 1 else "-"
    ),
    "totals and empty rows": as_csv().replace("\n2026-03-04 00:00", "\n\n,,,\n2026-03-04 00:00")
    + "Minimum,0.5,0.5,0.5\n",
    "XLSX": workbook(),
    "XLSX with percent cells": workbook(percent_cells=True),
}


@pytest.mark.parametrize("name", SAME_WEEK)
def test_a_week_as_people_save_it(name):
    found = level(SAME_WEEK[name])
    assert found.level_pct == pytest.approx(LOWEST_PCT, abs=0.001)
    assert found.at == LOWEST_AT
    assert found.phase == 2
    assert found.warnings == []
    assert found.telegram_rows == 168
    assert found.quiet_rows + found.blank_rows == 840
    assert min(filter(None, found.plot.phases_pct[1])) == pytest.approx(LOWEST_PCT, abs=0.001)


def test_the_engineer_settles_unit_reference_and_columns():
    secondary = as_csv(header="t,L1,L2,L3", number=lambda value: f"{value * 0.577:.5f}")
    assert level(secondary, unit="volts", reference_v=57.7).level_pct == pytest.approx(LOWEST_PCT)
    both = as_csv(
        [[when, 1, 1, 1, *levels] for when, *levels in week()],
        header="t,L1 avg %,L2 avg %,L3 avg %,L1 max %,L2 max %,L3 max %",
    )
    with pytest.raises(CaseError, match="not clear which"):
        level(both)
    assert level(both, columns="MAX").level_pct == LOWEST_PCT


FAULTY = {
    "volts or percent": lambda: as_csv(header="t,L1,L2,L3"),
    "units do not agree": lambda: as_csv(header="t,a [V],b [mV],c [V]"),
    "Line 482 holds '1.6x'": lambda: as_csv().replace("1.62", "1.6x"),
    "Line 482 holds '-999'": lambda: as_csv().replace("1.62", "-999"),
    "Line 482 has no time": lambda: as_csv().replace("03-05 08:00", "03-05 8h"),
    "Line 482 has no time that can be read: ''": lambda: as_csv().replace("2026-03-05 08:00", ""),
    "Line 482 has a date that does not exist": lambda: as_csv().replace("03-05 08:00", "02-30 08:00"),
    "Line 2 has no time": lambda: as_csv(header="t,a %,b %,c %").replace("03-02 00:00", "03-02 0h"),
    "Line 2 has more cells": lambda: as_csv(number=lambda value: f"{value:.1f}".replace(".", ",")),
    "Line 482 holds '1e999'": lambda: as_csv().replace("1.62", "1e999"),
    "day and month": lambda: as_csv(week()[:100], date="%d/%m/%Y %H:%M"),
    "no time of day": lambda: as_csv(date="%Y-%m-%d"),
    "mains voltage": lambda: as_csv(header="t,L1 V,L2 V,L3 V", number=lambda value: "63500"),
    "voltage transformers": lambda: as_csv(header="t,L1 V,L2 V,L3 V"),
    "No readings": lambda: "t,L1 %\n2026-03-02 00:00,1.8\n",
    "No readings were": lambda: "",
    "old or encrypted": lambda: b"\xd0\xcf\x11\xe0....",
    "cannot be read": lambda: SAME_WEEK["XLSX"][:5000],
    "neither": lambda: b"%PDF\0\0",
}


@pytest.mark.parametrize("message", FAULTY)
def test_what_cannot_be_read_is_refused_with_its_cause(message):
    with pytest.raises(CaseError, match=message):
        level(FAULTY[message]())


def test_a_damaged_file_is_read_or_refused():
    chance = random.Random(1)
    outcomes = set()
    original = as_csv(week()[:30]).encode()
    for _ in range(400):
        data = bytearray(original)
        for _ in range(chance.randint(1, 6)):
            data[chance.randrange(len(data))] = chance.choice(b'0123456789,;.:-e "\n%\xff\0')
        try:
            outcomes.add(0 <= level(bytes(data)).level_pct <= 30)
        except CaseError:
            outcomes.add("refused")
    assert outcomes == {True, "refused"}


def test_a_dead_phase_during_a_telegram_is_the_minimum():
    rows = week()
    rows[60][3] = 0.05
    assert level(as_csv(rows)).level_pct == 0.05
    assert "under half the usual level" in warnings(rows)


def test_a_short_or_gappy_record_is_warned_of():
    assert "covers 5 days" in warnings(week()[:720])
    assert "has 1 gap of 8.5 h." in warnings(week()[:100] + week()[150:])


def test_telegrams_too_weak_to_count_are_warned_of():
    rows = [
        [when, *(value / 12 for value in levels)] if when.day in (6, 7) else [when, *levels]
        for when, *levels in week()
    ]
    assert "No telegram was found for 49 hours" in warnings(rows)
    assert "not weak telegrams" in warnings(rows)


def test_a_first_row_that_lacks_a_phase_counts():
    first, *others = week()
    assert level(xlsx([["t", "L1 %", "L2 %", "L3 %"], [first[0], 1.1, 1.9], *others])).level_pct == 1.1
