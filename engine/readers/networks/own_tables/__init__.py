"""Reads a network from the project's own four tables: buses, lines, transformers and loads.

Start at `elements.read_tables`, which turns each row into an element. `rows` finds those rows in the file
and reads their cells. It knows a table by its header, whose spellings are in `headers`. Whatever else the
file holds goes to `unknown`, which names it and judges whether it is electrical.
"""
