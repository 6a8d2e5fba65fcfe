"""The load flows of a capacity study as pandapower solves them, and what follows. No code is the engine's."""

import copy

import networkx as nx
import pandapower as pp
import pandas as pd

LIMITS = {"highest_voltage": 110, "lowest_voltage": 90, "line_loading": 100, "transformer_loading": 100}
NEGLIGIBLE_POINTS = 0.01


class Flows:
    """A network in one switching state and one load case. `grid` is that of a case's document."""

    def __init__(self, net, grid, state, load_case):
        self.net = net = copy.deepcopy(net)
        self.is_feed_in = load_case == "feed_in"
        for action, is_on in (("open", False), ("close", True)):
            for table, index in map(str.split, state.get(action, ())):
                net[table].loc[int(index), "closed" if table == "switch" else "in_service"] = is_on
        net.ext_grid.vm_pu += grid["supply_swing_pct"] / (100 if self.is_feed_in else -100)
        net.load.scaling *= grid["light_load_pct" if self.is_feed_in else "heavy_load_pct"] / 100
        net.sgen.scaling = grid["generation_pct"] / 100 if self.is_feed_in else 0.0
        self._applicant = pp.create_load(net, net.bus.index[0], 0)
        self.voltages, self.loadings = self.solved()
        self._without_generation = {}

    def solved(self, bus=0, kva=0j):
        """Each bus's voltage and each branch's loading by its label, in %, with this power drawn at a bus."""
        net = self.net
        net.load.loc[self._applicant, ["bus", "p_mw", "q_mvar"]] = bus, kva.real / 1000, kva.imag / 1000
        pp.runpp(net, tolerance_mva=1e-10, trafo_loading="current", numba=False)
        loadings = {
            f"{table} {index}": pct
            for table in ("line", "trafo", "trafo3w")
            for index, pct in net[f"res_{table}"].loading_percent.dropna().items()
        }
        return 100 * net.res_bus.vm_pu.dropna(), pd.Series(loadings)

    def worst(self, bus, kva):
        """For each finding in which something counts, the worst value and how far it is past its limit."""
        voltages, loadings = self.solved(bus, kva)
        is_line = loadings.index.str.startswith("line")
        pairs = {
            "highest_voltage" if self.is_feed_in else "lowest_voltage": (self.voltages, voltages),
            "line_loading": (self.loadings[is_line], loadings[is_line]),
            "transformer_loading": (self.loadings[~is_line], loadings[~is_line]),
        }
        if self.is_feed_in:
            base = self._own_voltages_without_generation(bus)
            pairs["voltage_rise"] = (self.voltages - base).dropna(), (voltages - base).dropna()
        found = {}
        for name, (before, after) in pairs.items():
            limit = LIMITS.get(name) or (3 if self.net.bus.vn_kv[bus] < 1 else 2)
            sign = -1 if name == "lowest_voltage" else 1
            was_over, is_over = sign * (before - limit), sign * (after - limit)
            counts = (is_over > was_over + NEGLIGIBLE_POINTS) | ((was_over <= 0) & (is_over > 0))
            if counts.any():
                place = is_over[counts].idxmax()
                found[name] = after[place], is_over[place]
        return found

    def broken(self, bus, kw):
        """The limits that this much feed-in or demand breaks."""
        worst = self.worst(bus, complex(-kw if self.is_feed_in else kw))
        return {name for name, (_value, excess) in worst.items() if excess > 0}

    def _own_voltages_without_generation(self, bus):
        """The voltages of the own network's buses at this bus's voltage, while its generation is off."""
        net, kv = self.net, self.net.bus.vn_kv
        graph = pp.topology.create_nxgraph(net, nogobuses=set(kv.index[kv > kv[bus]]))
        own = frozenset(nx.node_connected_component(graph, bus))
        if own not in self._without_generation:
            net.sgen.in_service = ~net.sgen.bus.isin(own)
            self._without_generation[own], _loadings = self.solved()
            net.sgen.in_service = True
        return self._without_generation[own][[each for each in own if kv[each] == kv[bus]]]
