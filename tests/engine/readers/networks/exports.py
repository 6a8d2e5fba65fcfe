"""Small files in the form of pandapower's `to_json`, which are far quicker to build than with pandapower."""

import json

import numpy as np

from engine.propagation.equations import Equations
from engine.propagation.sweeps import signal
from engine.propagation.topology import Topology

LINE = {"length_km": 10, "r_ohm_per_km": 0.2, "x_ohm_per_km": 0.36, "c_nf_per_km": 10}
TRAFO = {"hv_bus": 0, "lv_bus": 1, "sn_mva": 25, "vn_hv_kv": 110, "vn_lv_kv": 20, "vk_percent": 12}
# 0.05 + j1.5 Ω at 20 kV.
REACTOR = {"from_bus": 2, "to_bus": 3, "rft_pu": 0.00125, "xft_pu": 0.0375, "sn_mva": 10}
COUPLER = {"bus": 2, "element": 3, "et": "b", "closed": True}


def frame(content, **more):
    """Returns any content, wrapped as pandapower wraps a table."""
    return {"_module": "pandas.core.frame", "_class": "DataFrame", "_object": json.dumps(content), **more}


def table(rows, index=None):
    """Returns a table with these rows. A cell that a row lacks is empty, or true for `in_service`."""
    columns = list({name: None for row in rows for name in row})
    data = [[row.get(name, True if name == "in_service" else None) for name in columns] for row in rows]
    return frame({"columns": columns, "index": index or list(range(len(rows))), "data": data}, orient="split")


def feeder(**changes):
    """Returns the tables of a feeder, with `changes` in place of its own. A list of rows becomes a table.

    It has the supply at bus 0, the busbar 1, a line to 2, a coupler to 3, and a line to the load at 4.
    """
    net = {
        "bus": [{"vn_kv": kv, "name": f"Demo place {n}"} for n, kv in enumerate((110, 20, 20, 20, 20))],
        "ext_grid": [{"bus": 0, "s_sc_max_mva": 2000}],
        "trafo": [TRAFO],
        "line": [{"from_bus": 1, "to_bus": 2, **LINE}, {"from_bus": 3, "to_bus": 4, **LINE}],
        "switch": [COUPLER],
        "load": [{"bus": 4, "p_mw": 5, "q_mvar": 1.5}],
        "f_hz": 50.0,
    } | changes
    return {name: table(value) if isinstance(value, list) else value for name, value in net.items()}


def saved(net):
    return json.dumps({"_module": "pandapower.auxiliary", "_class": "pandapowerNet", "_object": net}).encode()


def export(**changes):
    """Returns the file of the `feeder`."""
    return saved(feeder(**changes))


def last_level(network, hz=216.67, load=1):
    """Returns the level in percent at bus 4, for 2 % at bus 1."""
    equations = Equations(Topology.of(network), network.bus("1"), "parallel")
    return 2 * signal(equations, np.array([hz]), load).ratio[network.bus("4"), 0]


def said(notes):
    return "\n".join(each.render() for each in notes)


def only(notes):
    """Returns the text of the one note, and fails if there are more or none."""
    (note,) = notes
    return note.render()
