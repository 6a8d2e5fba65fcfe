"""Reads an operator's grid model as a `Network`.

Start at `network_file.read_network`. It hands the file to one of two readers: `pandapower` for an export of
that program, and `own_tables` for the project's own four tables in CSV or XLSX.

Both read row by row into a `builder.NetworkBuilder`, which converts to per unit and makes the `Network`.
Neither stops at a fault. `remarks` collects the faults, so that the user gets them all at once, and also the
probable slips, which are values outside the ranges in `usual_ranges`.

A network has two models. That for the signal comes first, and decides whether a file is accepted. The
builder's `mains` then collects what a load flow at 50 Hz needs beside it, with doubts of its own.
"""
