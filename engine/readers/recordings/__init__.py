"""Reads the export of a power-quality recorder, and finds the lowest signal level in it.

Start at `recording_file.read_recording`, which takes these steps:

1. `layout` finds the table and its times, and `header_rows` finds the cells that name each column.
2. `column_names` says what a name means: quantity, phase and unit. It takes the phase from `phases`, and its
   vocabulary from `words`.
3. `signal_columns` picks the three columns that hold the signal.
4. `scale` turns their cells into percent of the nominal voltage.

`weekly_minimum` then makes the result from these levels. No step guesses: where the file leaves something
open, a `CaseError` asks the user for it.
"""
