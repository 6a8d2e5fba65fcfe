"""`gridreview levels`: a network file in, the signal level at each bus out."""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from config.commands.files import REFUSED, as_in_file, read_or_explain, write_lines
from config.commands.progress_line import shown_progress
from engine import Network, read_network
from engine.case.face import FieldError, Injection
from engine.progress import begin
from engine.propagation.face import Equations, Topology, amperes, signal
from engine.wording import phrase


def print_levels(
    path: Path,
    *,
    transmitter_bus: str,
    frequency_hz: float,
    level_pct: float,
    injection: Injection,
    load_pct: float,
    as_json: bool,
    language: str = "en",
) -> int:
    """Print the signal level at each bus of a network file, and return the exit status.

    Levels are in percent of each bus's nominal voltage. `load_pct` scales the file's loads, and `language` is
    that of the file's faults and notes.
    """
    with shown_progress(language):
        network = read_or_explain(path, read_network, language)
        if network is None:
            return REFUSED
        begin(phrase("Calculating"))
        try:
            equations = Equations(Topology.of(network), network.bus(transmitter_bus), injection)
        except FieldError as error:
            print(f"--transmitter-bus: {error.wording.render(language)}", file=sys.stderr)
            return REFUSED
        found = signal(equations, np.array([frequency_hz]), load_pct / 100)
    levels_pct = (level_pct * found.ratio[:, 0]).tolist()
    # A slip leaves nothing out: its value is taken as it stands.
    slips = [each for each in network.doubts if each not in network.left_out]
    notes = [each.render(language) for each in (*network.assumed, *slips)]
    if found.admittance is None:
        current_a = None
        notes.append("The transmitter sits on a short circuit, so its current is unknown.")
    else:
        transmitter_kv = float(equations.topology.kv[equations.node])
        current_a = amperes(found.admittance[0], level_pct, transmitter_kv)
    document = {
        "buses": list(_buses(network, levels_pct)),
        "transmitter": {"bus": as_in_file(transmitter_bus), "current_a": current_a},
        "frequency_hz": frequency_hz,
        "assumptions": notes,
        "left_out": [each.render(language) for each in network.left_out],
        "doubts": [each.render(language) for each in network.doubts],
    }
    write_lines([json.dumps(document, allow_nan=False)] if as_json else _lines(document))
    return 0


def _buses(network: Network, levels: list[float]) -> Iterator[dict[str, Any]]:
    buses = network.buses
    for bus_id, name, kv, level in zip(buses.id, buses.name, buses.kv.tolist(), levels, strict=True):
        if bus_id:
            yield {
                "id": as_in_file(bus_id),
                "name": name,
                "nominal_kv": kv,
                "level_pct": level,
                "reached": level > 0,
            }


def _lines(document: dict[str, Any]) -> Iterator[str]:
    """Yield the result as text for a terminal, with the lowest level first and the buses not reached last."""
    buses = document["buses"]
    current = document["transmitter"]["current_a"]
    yield f"The signal reaches {sum(bus['reached'] for bus in buses)} of {len(buses)} buses."
    yield "The transmitter's current is " + ("unknown." if current is None else f"{current:.5g} A.")
    yield f"\n{'Bus':>10}  {'kV':>6}  {'Level':>11}  Name"
    for bus in sorted(buses, key=lambda each: (not each["reached"], each["level_pct"])):
        level = f"{bus['level_pct']:.4f} %" if bus["reached"] else "not reached"
        yield f"{bus['id']:>10}  {bus['nominal_kv']:>6g}  {level:>11}  {bus['name']}".rstrip()
    yield ""
    doubts = document["doubts"]
    for note in (*document["assumptions"], *document["left_out"]):
        if note not in doubts:
            yield f"- {note}"
    if doubts:
        yield "\nThese levels may be wrong, and no application can pass in this network:"
        yield from (f"- {doubt}" for doubt in doubts)
