"""What cannot be assessed at a connection point yet, since the operator has not entered what a rule needs.

No list here says which rule needs which field. The engine's rules are applied to a few small trial plants,
and their findings name what they lack.
"""

import json
import math
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import groupby

from django.utils.translation import gettext_lazy as _

from apps.case_forms.paths import Document
from apps.grid.models import ConnectionPoint
from apps.grid.selectors import typed_grid
from engine import CaseError, Finding, Network, RippleCase, assess, read_network
from engine.case.face import voltage_level
from engine.ripple.face import at_each_frequency, findings_of

# As the operator's forms call them, with the form that holds them if it is not the point's.
_FIELD_NAMES = {
    "grid.feed": _("the feed from the transmitter"),
    "grid.measured_level_pct": _("a measured level that can be trusted"),
    "grid.short_circuit_mva": _("the short-circuit power"),
    "grid.operate_level_pct": _("the area's operate level"),
    "grid.area_generation_kva": _("the generation already in the area"),
    "grid.transmitter.nominal_kv": _("the injection voltage"),
    "grid.transmitter.level_pct": _("the transmitted level"),
    "grid.transmitter.current_a": _("the transmitter's current"),
    "grid.transmitter.max_current_a": _("the transmitter's greatest current"),
}
_OTHER_DATA = _("other grid data")
_MOST_PLANTS = _("Most plants")

_TRIAL_KVA = {"LV": 100, "MV": 2000, "HV": 20_000}
_TRIAL_SHORT_CIRCUIT_MVA = {"LV": 5, "MV": 150, "HV": 2000}
_TRIAL_LEVEL_PCT = 2
_SHORTEST_LINE_KM = 0.1


def cannot_assess_at(point: ConnectionPoint) -> Mapping[object, Sequence[object]]:
    """Each sort of plant whose assessment would ask the operator for data at this point, with those data."""
    return _gaps(point.area.rulebook, json.dumps(_outline(point), sort_keys=True))


def _outline(point: ConnectionPoint) -> Document:
    """The point's grid, with stand-ins for the figures of which only their presence matters here.

    Thousands of points then share a few outlines, and each outline is tried once.
    """
    grid = typed_grid(point.area.grid, point.grid)
    short_circuit_mva = _TRIAL_SHORT_CIRCUIT_MVA[voltage_level(point.nominal_kv)]
    for name in ("abnormal_feeds", "area_emissions", "shared_mv_load_kw"):
        grid.pop(name, None)
    if grid.get("short_circuit_mva") is not None:
        grid["short_circuit_mva"] = short_circuit_mva
    if grid.get("measured_level_pct") is not None:
        grid["measured_level_pct"] = _outline_of_level(grid["measured_level_pct"], point)
    if grid.get("feed") is not None:
        grid["feed"] = list(_outline_of_feed(grid["feed"]))
    if point.bus:  # the network takes the place of these two
        grid.pop("feed", None)
        grid.pop("short_circuit_mva", None)
        transmitter = grid.get("transmitter", {})  # its voltage is that of its bus
        grid["transmitter"] = {name: value for name, value in transmitter.items() if name != "nominal_kv"}
        grid["network"] = {"transmitter_bus": "transmitter", "bus": "point"}
    return grid


def _outline_of_level(level_pct: float, point: ConnectionPoint) -> float:
    """Without a feed, a level with little reserve calls for one. So it is kept, rounded down to a tenth."""
    has_feed = bool(point.bus) or point.grid.get("feed") is not None
    return _TRIAL_LEVEL_PCT if has_feed else math.floor(round(10 * level_pct, 6)) / 10


def _outline_of_feed(feed: list[Document]) -> Iterator[Document]:
    """Its transformers, and between them one line that is no longer than the real ones together.

    The length matters, since more is asked near the transmitter. It is rounded down to a power of two.
    """
    for is_transformer, elements in groupby(feed, lambda element: element["type"] == "transformer"):
        if is_transformer:
            yield from (_transformer_to(each["secondary_kv"]) for each in elements)
        elif length_km := sum(each.get("length_km", 0) for each in elements):
            rounded_km = 2.0 ** math.floor(math.log2(length_km))
            if rounded_km >= _SHORTEST_LINE_KM:
                yield {"type": "line", "length_km": rounded_km, "r_ohm_per_km": 0.2, "x_ohm_per_km": 0.1}


def _transformer_to(secondary_kv: float) -> Document:
    rated_kva = 5 * _TRIAL_KVA[voltage_level(secondary_kv)]
    return {"type": "transformer", "rated_kva": rated_kva, "uk_pct": 6, "secondary_kv": secondary_kv}


@lru_cache(maxsize=2000)
def _gaps(rulebook: str, outline: str) -> Mapping[object, Sequence[object]]:
    grid = json.loads(outline)
    lacking = {sort: _lacking(rulebook, grid, plant) for sort, plant in _trial_plants(grid).items()}
    common = set.intersection(*lacking.values())
    gaps = {_MOST_PLANTS: common} | {sort: paths - common for sort, paths in lacking.items()}
    return {sort: _names_of(paths) for sort, paths in gaps.items() if paths}


def _names_of(paths: set[str]) -> list[object]:
    names: list[object] = [name for path, name in _FIELD_NAMES.items() if path in paths]
    return names if paths <= _FIELD_NAMES.keys() else [*names, _OTHER_DATA]


def _trial_plants(grid: Document) -> dict[object, Document]:
    """A plant of each sort for which the rules ask different things, in a size that fits the voltage."""
    kva = _TRIAL_KVA[voltage_level(grid["nominal_kv"])]
    load = {"type": "load", "power_kw": kva / 2, "min_power_kw": kva / 4, "cos_phi": 0.9}
    bank = {"type": "capacitor_bank", "steps_kvar": [kva / 4], "detuning_pct": 7}
    inverter = {"type": "inverter", "rated_kva": kva / 2, "filter_kvar": kva / 20}
    generator = {"type": "generator", "subtransient_pct": 15}
    emission = {"frequency_hz": grid["ripple_hz"][0], "current_a": 0.01}
    plants: dict[object, Document] = {
        _("Houses and other loads"): {"equipment": [load]},
        _("Compensation"): {"equipment": [load, bank]},
        _("Inverters with filter circuits"): {"equipment": [load, inverter]},
        _("Equipment with emissions"): {"equipment": [load], "emissions": [emission]},
        _("Small generators"): {"equipment": [load, generator | {"rated_kva": kva / 50}]},
        _("Large generators"): {"equipment": [load, generator | {"rated_kva": 2 * kva}]},
    }
    return {sort: {"contracted_kva": 2 * kva, **plant} for sort, plant in plants.items()}


def _lacking(rulebook: str, grid: Document, plant: Document) -> set[str]:
    """The paths of the operator's fields that the rules ask for."""
    document = {"kind": "ripple", "rulebook": rulebook, "grid": grid, "installation": plant}
    try:
        findings = _findings(RippleCase.model_validate(document))
    except CaseError:  # the point's data do not fit together, which must not read as complete
        return {"grid"}
    paths = [path for finding in findings if finding.status == "review" for path in finding.missing]
    return {path for path in paths if path.startswith("grid.")}


def _findings(case: RippleCase) -> Sequence[Finding]:
    if case.grid.network:
        return assess(case, _trial_network(case.grid.nominal_kv)).findings
    return findings_of(at_each_frequency(case))  # quicker than `assess`, which adds curves and remedies


def _trial_network(point_kv: float) -> Network:
    """The smallest network from a transmitter to a point, which is a single transformer."""
    rated_kva = _transformer_to(point_kv)["rated_kva"]
    rows = [
        "bus,kv,short_circuit_mva",
        f"transmitter,{max(2 * point_kv, 20)},2000",
        f"point,{point_kv},",
        "transformer,hv_bus,lv_bus,rated_kva,uk_pct",
        f"T,transmitter,point,{rated_kva},6",
    ]
    return read_network("\n".join(rows).encode())
