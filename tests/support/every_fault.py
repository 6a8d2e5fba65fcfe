"""A pipe's voltage to soil by brute force, from a case's document. It shares no code with the engine.

The pipe is cut into short cells and each source into short elements. A short circuit is tried at the end of
every element. It reads only the fields that `random_pipes` writes.
"""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.interpolate import make_interp_spline

from tests.support import soils
from tests.support.pipes import finite_differences_v, line_of, nodes_km

REACH_M = 5000
NEAR_KM = 3
RAILS = {"tracks_1_2": {"far": 0.5, "near": 0.25}}  # SfB TE 1 (2024), table 2-5
SAMPLES_IN_A_CELL = (np.arange(8) + 0.5) / 8


class Greatest(NamedTuple):
    """The greatest voltage to soil at each node, and the greatest across each joint."""

    km: np.ndarray
    volts: np.ndarray
    across_joints_v: np.ndarray


def brute_force(document, cell_m=10, element_m=25):
    """Returns the greatest voltages in any short circuit, and those of all sources in normal operation."""
    target = document["target"]
    turns_km = [stretch[end] for stretch in target.get("stretches", ()) for end in ("from_km", "to_km")]
    if "route" in target:
        turns_km += list(_along_km(_points(target)))
    for source in document["sources"]:
        turns_km += list(np.cumsum([0, *(each["length_km"] for each in source.get("sections", ()))]))
    km = nodes_km(target["pipe"], turns_km, cell_m / 1000)
    pairs = [_Pair(document, source, km, turns_km, element_m / 1000) for source in document["sources"]]
    in_faults = np.max([pair.in_faults() for pair in pairs], axis=0)
    in_operation = _added(document, [pair.in_operation() for pair in pairs])
    return [Greatest(km, *np.split(volts, [len(km)])) for volts in (in_faults, in_operation)]


def _added(document, volts):
    """Railways add as squares, circuits as the case says, and the two frequencies as squares."""
    circuits_power = 2 if document.get("squares_add") else 1
    squares = 0
    for hz in (16.7, 50):
        railways = circuits = 0
        for source, own in zip(document["sources"], volts, strict=True):
            if source["frequency_hz"] == hz and source["type"] == "railway":
                railways += own**2
            elif source["frequency_hz"] == hz:
                circuits += own**circuits_power
        squares += (railways**0.5 + circuits ** (1 / circuits_power)) ** 2
    return squares**0.5


def _points(line):
    return np.array([complex(*point) for point in line["route"]])


def _along_km(points):
    return np.concatenate([[0], np.cumsum(np.abs(np.diff(points)))]) / 1000


def _places(line, km):
    return np.interp(km, _along_km(_points(line)), _points(line))


def _middles(edges):
    return (edges[:-1] + edges[1:]) / 2


def _columns(diagram):
    return np.array([(point["at_km"], point["current_ka"]) for point in diagram]).T


def _factor(line, name, km):
    """Returns a line's reduction factor at each place. A guide value counts as 1 here."""
    whole = line.get("reduction", {}).get(name, 1)
    factors = np.full(len(km), 1.0 if isinstance(whole, str) else float(whole))
    for stretch in line.get("stretches", ()):
        if name in stretch:
            factors[(stretch["from_km"] < km) & (km < stretch["to_km"])] = stretch[name]
    return factors


class _Facing(NamedTuple):
    """Each cell of the pipe as one straight piece of the source sees it, and where that piece lies."""

    start_km: np.ndarray
    end_km: np.ndarray
    start_m: np.ndarray
    end_m: np.ndarray
    piece_km: tuple


class _Pair:
    """One source and the pipe. A result has an entry for each node, followed by one for each joint."""

    def __init__(self, document, source, km, turns_km, element_km):
        self.target = document["target"]
        self.source = source
        self.km = km
        self.hz = source["frequency_hz"]
        self.soil = soils.soil_of(document, self.hz)
        self.line = line_of(self.target["pipe"], self.hz, self.soil)
        self.facings = list(self._projected() if "route" in source else self._typed())
        self.edges_km = self._edges_km(turns_km, element_km)
        if "route" in source and document.get("method") == "integral":
            self.ohm = self._double_sum()
        else:
            coupling = soils.te1_coupling(self.hz, self.soil)
            self.ohm = self._by_sections(lambda right_m: coupling(np.maximum(abs(right_m), self.least_m)))

    @property
    def least_m(self):
        if "sections" in self.source:
            return 0.01
        if self.source["type"] == "cable":
            return abs(self.source["height_m"] - self.target["height_m"]) / 2
        return 6

    def _projected(self):
        points = _points(self.source)
        places = _places(self.target, self.km)
        for (start, end), piece_km in zip(pairwise(points), pairwise(_along_km(points)), strict=True):
            seen = (places - start) * abs(end - start) / (end - start)
            at_km = piece_km[0] + seen.real / 1000
            yield _Facing(at_km[:-1], at_km[1:], -seen.imag[:-1], -seen.imag[1:], piece_km)

    def _typed(self):
        sections = self.source["sections"]
        lengths_km = np.array([each["length_km"] for each in sections])
        signs = np.array([-1 if each["reversed"] else 1 for each in sections])
        turns_km = np.cumsum([0, *lengths_km])
        on_source_km = self.source.get("start_km", 0) + np.cumsum([0, *(signs * lengths_km)])
        at_km = np.interp(self.km, turns_km, on_source_km)
        own = np.searchsorted(turns_km[1:-1], _middles(self.km))
        start_m = np.array([each["start_distance_m"] for each in sections])[own]
        end_m = np.array([each["end_distance_m"] for each in sections])[own]

        def distance_m(km):
            return start_m + (end_m - start_m) * np.minimum((km - turns_km[own]) / lengths_km[own], 1)

        whole_km = (on_source_km.min(), on_source_km.max())
        yield _Facing(at_km[:-1], at_km[1:], distance_m(self.km[:-1]), distance_m(self.km[1:]), whole_km)

    def _edges_km(self, turns_km, element_km):
        """Returns even steps, the places at which the source changes, and those facing the pipe's own."""
        pipe = self.target["pipe"]
        marks_km = [*turns_km, *pipe.get("joints_km", ()), *(e["at_km"] for e in pipe.get("earths", ()))]
        marked = np.abs(self.km[:, None] - marks_km).argmin(axis=0)
        edges_km = []
        for facing in self.facings:
            edges_km += facing.piece_km
            edges_km += list(np.append(facing.start_km, facing.end_km[-1])[marked].clip(*facing.piece_km))
        for currents in (self.source.get("fault", {}), self.source.get("normal", {})):
            for name in ("from_start", "from_end"):
                edges_km += [point["at_km"] for point in currents.get(name, ())]
        for stretch in self.source.get("stretches", ()):
            edges_km += [stretch["from_km"], stretch["to_km"]]
        first_km, last_km = min(edges_km), max(edges_km)
        for station_km in self.source.get("stations_km", ()):
            around_km = station_km + np.array([-NEAR_KM, -1e-6, 1e-6, NEAR_KM])
            edges_km += list(around_km.clip(first_km, last_km))
        return np.unique(np.round([*edges_km, *np.arange(first_km, last_km, element_km)], 9))

    def _by_sections(self, ohm_per_km):
        """Returns the Ω between each cell and each element, from the length over which they face."""
        ohm = 0
        for facing in self.facings:
            right_m = facing.start_m[:, None] + np.outer(facing.end_m - facing.start_m, SAMPLES_IN_A_CELL)
            mean = (ohm_per_km(right_m) * (np.abs(right_m) <= REACH_M)).mean(axis=1)
            edges_km = self.edges_km.clip(*facing.piece_km)
            up_to_km = np.minimum(edges_km, facing.end_km[:, None])
            up_to_km -= np.minimum(edges_km, facing.start_km[:, None])
            ohm = ohm + mean[:, None] * np.diff(up_to_km)
        return ohm

    def _double_sum(self):
        """Returns the Ω between each cell and each element. Near the cell, an element is cut finer still."""
        has_height = "height_m" in self.source
        heights_m = (self.source["height_m"], self.target["height_m"]) if has_height else None
        coupling = soils.element_coupling(heights_m, self.least_m, self.hz, self.soil)
        on_pipe = _places(self.target, self.km)
        on_source = _places(self.source, self.edges_km)
        cells, elements = np.diff(on_pipe), np.diff(on_source)
        apart = _middles(on_pipe)[:, None] - _middles(on_source)
        ohm_per_m2 = coupling(np.abs(apart))
        cell, element = np.nonzero(np.abs(apart) < 8 * np.abs(elements).max())
        shares = (np.arange(24) + 0.5) / 24 - 0.5
        finer = apart[cell, element, None] + elements[element, None] * shares
        finer = finer + cells[cell, None] * shares[np.arange(24) * 7 % 24]
        ohm_per_m2[cell, element] = coupling(np.abs(finer)).mean(axis=1)
        return ohm_per_m2 * (cells[:, None] * elements.conj()).real

    def _v_per_ka(self, ohm, zone="far", screens=("earth_wire", "rails", "power_sheath")):
        """Returns what 1 kA in each element alone causes, with the reduction factors of table 3-1."""
        own = math.prod(_factor(self.source, name, _middles(self.edges_km)) for name in screens)
        rails = self.source.get("reduction", {}).get("rails")
        own *= RAILS[rails][zone] if isinstance(rails, str) else 1
        around = _factor(self.target, "environment", _middles(self.km))[:, None]
        factors = np.maximum(own * around, 1 / (1 / own + 1 + 1 / around))
        volts = finite_differences_v(self.target["pipe"], self.line, self.km, 1000 * ohm * factors)
        joints = np.flatnonzero(np.diff(self.km) == 0)
        return np.vstack([volts, volts[joints + 1] - volts[joints]])

    def in_faults(self):
        fault = self.source["fault"]
        far = self._v_per_ka(self.ohm)
        if "current_ka" in fault:
            states = [fault["current_ka"] * far.sum(axis=1, keepdims=True)]
        else:
            near = self._v_per_ka(self.ohm, "near") if self.source["type"] == "railway" else None
            states = [self._fed(name, far, near) for name in ("from_start", "from_end") if name in fault]
            states.append(sum(states))
        expectation = 0.7 if self.hz == 50 or self.source["type"] == "railway" else 1
        volts = expectation * np.max([np.abs(state).max(axis=1) for state in states], axis=0)
        # The rise may be felt on only one side of a joint, so it adds across the joints too.
        return volts + fault.get("earth_potential_rise_v", 0)

    def _fed(self, name, far, near):
        """Returns the volts of one infeed, with a column for each place of the short circuit."""
        edges_km = self.edges_km
        points_km, points_ka = _columns(self.source["fault"][name])
        sign, infeed_km = (1, edges_km[0]) if name == "from_start" else (-1, edges_km[-1])

        def summed(v_per_ka):
            sums = np.pad(v_per_ka.cumsum(axis=1), ((0, 0), (1, 0)))
            return sums if name == "from_start" else sums - sums[:, -1:]

        v_per_ka = summed(far)
        if near is not None:
            # The rails screen better just before the short circuit, and beside a substation that feeds it.
            gain = make_interp_spline(edges_km, summed(near - far), k=1, axis=1)
            way_km = np.abs(edges_km - infeed_km)
            before_fault_km = np.maximum(way_km - NEAR_KM, 0)
            beside_station_km = np.minimum(before_fault_km, NEAR_KM if "stations_km" in self.source else 0)
            beside_station_km[way_km.argmax()] = (
                0  # at the far substation, that one may be the one that feeds
            )
            v_per_ka += gain(edges_km) - gain(infeed_km + sign * before_fault_km)
            v_per_ka += gain(infeed_km + sign * beside_station_km)
        return v_per_ka / np.interp(edges_km, points_km, 1 / points_ka)

    def in_operation(self):
        normal = self.source["normal"]
        if "phases_m" in normal:
            coupling = soils.three_phase_coupling(normal, self.target["height_m"], self.hz, self.soil)
            v_per_ka = self._v_per_ka(self._by_sections(coupling), screens=("rails",))
            return normal["current_ka"] * np.abs(v_per_ka.sum(axis=1))
        at_km = _middles(self.edges_km)
        is_near = (np.abs(at_km[:, None] - self.source.get("stations_km", [])) < NEAR_KM).any(axis=1)
        v_per_ka = np.where(is_near, self._v_per_ka(self.ohm, "near"), self._v_per_ka(self.ohm))
        if "current_ka" in normal:
            return normal["current_ka"] * np.abs(v_per_ka.sum(axis=1))
        states = [
            sign * (v_per_ka * np.interp(at_km, *_columns(normal[name]), left=0, right=0)).sum(axis=1)
            for name, sign in (("from_start", 1), ("from_end", -1))
            if name in normal
        ]
        return np.abs([*states, sum(states)]).max(axis=0)
