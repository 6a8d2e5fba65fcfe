"""The worked figures that the sources print, beside what the engine calculates.

`python -m tests.printed_figures` rewrites the tables of docs/validation.md.
"""
