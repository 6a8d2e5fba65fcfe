"""Random distribution grids, built by pandapower, with all that a load flow has to get right."""

import random
from itertools import pairwise

import pandapower as pp

from tests.engine.readers.networks.pandapower_nets import empty_net

_NO_MAGNETISING = {"pfe_kw": 0, "i0_percent": 0}
# R and X in Ω/km, C in nF/km, and the rated current in kA.
_MV_LINES = [(0.3, 0.38, 10, 0.21), (0.2, 0.12, 280, 0.3), (0.6, 0.4, 9, 0.14)]
_LV_CABLES = [(0.208, 0.08, 260, 0.27), (0.642, 0.083, 210, 0.142)]


class RandomGrid:
    """A 20 kV grid with low-voltage streets. `states` are its switching states, as a case names them.

    An odd seed gives a meshed grid. Every third has three windings, and every fourth a second supply.
    """

    def __init__(self, seed):
        self.chance = chance = random.Random(seed)
        self.net = net = empty_net()
        self.states = []
        supply = self._supply(110)
        self.medium = [pp.create_bus(net, 20) for _ in range(chance.randint(5, 8))]
        self._transformer(supply, self.medium[0], mva=25, uk=12, ukr=0.3, step=1.5)
        tree = [
            self._line(chance.choice(self.medium[max(0, n - 2) : n]), self.medium[n])
            for n in range(1, len(self.medium))
        ]
        self._coupled_bus()
        self._tie(tree, is_meshed=seed % 2 == 1)
        if seed % 4 == 0:
            self._line(self._supply(20), self.medium[-1], km=12)
        if seed % 3 == 0:
            self._three_windings(supply)
        self.low = [bus for _ in range(2) for bus in self._street(is_meshed=seed % 2 == 1)]
        for bus in chance.sample(self.medium, 4):
            self._powers(bus, mw=1.2)

    def _supply(self, kv):
        bus = pp.create_bus(self.net, kv)
        pp.create_ext_grid(self.net, bus, vm_pu=self.chance.uniform(0.99, 1.02), s_sc_min_mva=20 * kv)
        return bus

    def _line(self, start, end, km=None):
        chance = self.chance
        is_low = self.net.bus.vn_kv[start] < 1
        km = km or chance.uniform(*((0.03, 0.25) if is_low else (0.5, 6)))
        constants = chance.choice(_LV_CABLES if is_low else _MV_LINES)
        options = {"parallel": chance.choice([1, 1, 2]), "df": chance.choice([1, 0.8])}
        options["g_us_per_km"] = chance.choice([0, 2])
        ends = chance.sample([start, end], 2)
        return pp.create_line_from_parameters(self.net, *ends, km, *constants, **options)

    def _tap(self, sides, step):
        return {
            "tap_side": self.chance.choice(sides),
            "tap_pos": self.chance.choice([0, 2]),
            "tap_neutral": 1,
            "tap_step_percent": step,
            "tap_step_degree": 0,
            "tap_changer_type": "Ratio",
        }

    def _transformer(self, upper, lower, *, mva, uk, ukr, step):
        """Its rated voltages differ from those of its buses, and some have a second tap changer."""
        chance, kv = self.chance, self.net.bus.vn_kv
        options = self._tap(["hv", "lv"], step) | _NO_MAGNETISING
        if chance.random() < 0.3:
            options |= {
                name.replace("tap", "tap2"): each for name, each in self._tap(["hv", "lv"], 0.5).items()
            }
        options |= {"parallel": chance.choice([1, 1, 2]), "df": chance.choice([1, 0.9])}
        rated_kv = kv[upper] * chance.choice([1, 1.01]), kv[lower] * chance.choice([1, 1.025])
        return pp.create_transformer_from_parameters(
            self.net, upper, lower, mva, *rated_kv, ukr, uk, **options
        )

    def _coupled_bus(self):
        coupled = pp.create_bus(self.net, 20)
        pp.create_switch(self.net, self.chance.choice(self.medium), coupled, "b")
        self.medium.append(coupled)

    def _tie(self, tree, is_meshed):
        """A line that is open at one end, and a state that closes it and opens the last line of the tree."""
        end = self.net.line.loc[tree[-1], ["from_bus", "to_bus"]].max()
        tie = self._line(self.medium[0], end)
        switch = pp.create_switch(self.net, end, tie, "l", closed=False)
        self.states.append(
            {"name": "Over the tie", "close": [f"switch {switch}"], "open": [f"line {tree[-1]}"]}
        )
        if is_meshed:
            self._line(*self.net.line.loc[tree[0], ["from_bus", "to_bus"]])
            self._line(self.medium[1], self.medium[-3])

    def _three_windings(self, supply):
        """It feeds the last bus too, over a line, and has a load on its 10 kV winding."""
        middle, tertiary = pp.create_bus(self.net, 20), pp.create_bus(self.net, 10)
        options = self._tap(["hv", "mv", "lv"], 1.2) | _NO_MAGNETISING
        options["tap_at_star_point"] = self.chance.random() < 0.5
        voltages, ratings = (111, 20.4, 10.2), (16, 12, 5)
        impedances = (11, 6, 10, 0.35, 0.3, 0.4)
        buses = (supply, middle, tertiary)
        pp.create_transformer3w_from_parameters(self.net, *buses, *voltages, *ratings, *impedances, **options)
        self._line(middle, self.medium[-1], km=8)
        self._powers(tertiary, mw=2)
        self.medium += [middle, tertiary]
        self.states.append({"name": "One transformer", "open": ["trafo 0"], "close": []})

    def _street(self, is_meshed):
        buses = [pp.create_bus(self.net, 0.4) for _ in range(4)]
        station = self.chance.choice(self.medium[1:5])
        self._transformer(station, buses[0], mva=self.chance.choice([0.16, 0.4]), uk=4, ukr=1.3, step=2.5)
        for start, end in pairwise([*buses, buses[0]] if is_meshed else buses):
            self._line(start, end)
            self._powers(end, mw=0.03)
        return buses

    def _powers(self, bus, mw):
        chance = self.chance
        load_mw, generation_mw = chance.uniform(0.2, 1) * mw, chance.uniform(0.05, 0.5) * mw
        pp.create_load(
            self.net, bus, load_mw, chance.uniform(-0.1, 0.4) * load_mw, scaling=chance.uniform(0.5, 1)
        )
        if chance.random() < 0.6:
            mvar = chance.uniform(-0.3, 0.1) * generation_mw
            pp.create_sgen(self.net, bus, generation_mw, mvar, scaling=chance.choice([0, 1]))
