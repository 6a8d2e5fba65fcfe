"""Reads a network from the JSON that pandapower's `to_json` writes.

Start at `branches.read_pandapower`, which reads the buses and what joins them, and then lets `shunts` read
what hangs at the buses. Both get their rows from `export`. `unread` names the tables and columns that are
not modelled, and judges whether they are electrical. `mains_branches`, `taps` and `mains_powers` add what a
load flow at 50 Hz needs of the same rows.
"""
