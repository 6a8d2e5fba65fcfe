"""Numbers and dates as people spell them."""

import numpy as np
import pytest

from engine.readers.tables.numbers import read_number, split_number
from engine.readers.tables.times import day_readings, read_stamp, resolve_times


@pytest.mark.parametrize(
    ("cell", "mark", "value"),
    [
        ("1’500.5", ".", 1500.5),
        ("1 500,5", ",", 1500.5),
        ("1.500", ",", 1500),
        ("1.5", ",", None),
        ("1e999", ".", None),
    ],
)
def test_numbers(cell, mark, value):
    assert read_number(split_number(cell)[0], mark) == value


@pytest.mark.parametrize(
    "cell",
    [
        *("2. března 2026 8:10", "2. BŘEZEN 2026 8:10 hod.", "po 2. 3. 2026 8:10", "2-bře-26 08:10"),
        *("Montag, 2. März 2026 08:10 Uhr", "Mo 02.03.2026 09:10 MEZ", "2. Maerz 2026, 08:10"),
        *("Mon, March 2nd, 2026 8:10 a.m.", "2026-03-02 09:10 UTC+1", "20260302T081000Z", "202603020810"),
    ],
)
def test_dates(cell):
    assert resolve_times([read_stamp(cell)], [1]).astype("datetime64[s]") == np.datetime64("2026-03-02T08:10")


@pytest.mark.parametrize(
    ("cell", "day"),
    [
        ("1. června 2026", "2026-06-01"),
        ("1. července 2026", "2026-07-01"),
        ("1. září 2026", "2026-09-01"),
        ("01.05.98", "1998-05-01"),
        *((cell, None) for cell in ("1. čer 2026", "1 marker 2026", "02.03.202", "1.2.3", "2.3.2026 24:30")),
    ],
)
def test_days(cell, day):
    assert day_readings([cell]) == [[day and np.datetime64(day).astype(int)]]
