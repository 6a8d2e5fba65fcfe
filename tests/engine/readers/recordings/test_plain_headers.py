"""A header that settles quantity, unit and reference is read without a question."""

import pytest

from tests.engine.readers.recordings.short_files import PERCENT, TO_NEUTRAL_PCT, VOLTS, level, names, table


@pytest.mark.parametrize(
    "header",
    [
        "Time;" + names("U{} [V]", "R,S,T"),
        "Time;" + names("Urms{} [V]", "1,2,3"),
        "Time;" + names("Uhdo{} [V]", "1,2,3"),
        "Time;" + names("MSV{}(V)"),
        "Time;" + names("Uf {} [V]"),
        "Time;" + names("Steuerspannung {} [V]"),
        "Time;" + names("Ovládací napětí {} [V]"),
        "Time;" + names("Zwischenharmonische 217 Hz {} [V]"),
        "Nominal voltage (phase to phase): 400 V\nTime;" + names("{}-N [V]"),
        "Phasen: L1-L2-L3\nStromwandler: 100 A\nTime;" + names("U {} [V]"),
    ],
)
def test_volts_to_neutral(header):
    assert level(table(header, VOLTS), ripple_hz=[216.67]) == pytest.approx(TO_NEUTRAL_PCT)


@pytest.mark.parametrize("label", ["Telegramm", "Telegramm Nr.", "Číslo telegramu"])
def test_the_number_of_a_telegram_is_no_rival_of_its_levels(label):
    assert level(table(f"Time;{label};{names('U {} [%]')}", "7", PERCENT)) == 0.8


def test_a_column_that_names_the_signal_goes_before_an_interharmonic():
    data = table(f"Time;{names('Interharmonic 215 Hz {} %')};{names('Signal {} %')}", VOLTS, PERCENT)
    assert level(data, ripple_hz=[216.67]) == 0.8
