"""Fuzzes one reader. Anything but a finite result or a `CaseError` is a find.

    pip install --target /tmp/fuzzlib atheris
    PYTHONPATH=/tmp/fuzzlib python -m benchmarks.fuzz_readers READER -max_total_time=120

READER is a key of `READERS`, and the other options are libFuzzer's. A find is saved in a temporary folder;
to repeat it, give its path as the option. tests/engine/readers/test_mutations.py uses the same samples.
"""

import io
import json
import sys
import tempfile
import warnings
import zipfile
from pathlib import Path

_NEXT_MEMBER = b"\n=====\n"


# The engine is imported within functions, since Atheris can only instrument what is imported after it.
def _case(data):
    from engine import read_case

    return read_case(data).to_document()


def _table(data):
    from engine.readers.tables.sheets import read_sheets
    from engine.readers.tables.times import day_readings

    return [(cells, day_readings(cells)) for sheet in read_sheets(data) for _, cells in sheet]


def _recording(data):
    from engine.readers.recordings.recording_file import read_recording
    from engine.readers.recordings.weekly_minimum import weekly_minimum

    return weekly_minimum(read_recording(data, nominal_kv=110)).model_dump()


def _route(data):
    from engine.readers.routes.route_file import read_route_file

    return [(each.name, [piece.tolist() for piece in each.pieces]) for each in read_route_file(data).features]


def _located(data):
    from engine.case.faults import FieldError
    from engine.readers.routes.joining import choices_of
    from engine.readers.routes.placement import placements_of
    from engine.readers.routes.route_file import read_route_file

    file = read_route_file(data)
    try:
        placements, _ = placements_of(file)
        if not placements:
            return []
        features = placements[0].located(file.features)
    except FieldError:  # the form shows it
        return []
    return [(each.length_km, each.degrees.tolist()) for each in choices_of(features, bridge_m=50)]


def _network(data):
    from engine import read_network

    return read_network(data).to_document()


READERS = {
    "case": _case,
    "workbook": _table,
    "recording": _recording,
    "route": _route,
    "shapefile": _route,
    "joining": _located,
    "network": _network,
    "pandapower": _network,
}


def _unpacked(data):
    """Returns an archive's members end to end. Mutated as an archive, it would only fail its checksums."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = [name for name in archive.namelist() if "theme" not in name and "docProps" not in name]
        return b"".join(_NEXT_MEMBER + name.encode() + b"\n" + archive.read(name) for name in names)


def _packed(data):
    """Returns the archive of members that `_unpacked` has put end to end."""
    members = {}
    for member in data.split(_NEXT_MEMBER)[1:]:
        name, _, content = member.partition(b"\n")
        members[name] = content
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in members.items():
            path = name[:200].hex() if b"\0" in name else name[:200].decode("latin-1")
            archive.writestr(zipfile.ZipInfo(path), content)
    return file.getvalue()


def _export():
    """Returns a small pandapower export with a row in most of the modelled tables."""
    ends = {"hv_bus": 0, "lv_bus": 1}
    windings = {"hv": 110, "mv": 20, "lv": 20}
    three = {f"sn_{side}_mva": 40 for side in windings} | {f"vk_{side}_percent": 9 for side in windings}
    tables = {
        "bus": [{"name": "Süd", "vn_kv": kv, "geo": '{"coordinates":[1,2]}'} for kv in (110, 20, 20)],
        "line": [{"from_bus": 1, "to_bus": 2, "length_km": 2, "r_ohm_per_km": 0.2, "x_ohm_per_km": 0.1}],
        "trafo": [ends | {"vn_hv_kv": 110, "vn_lv_kv": 20, "vk_percent": 12, "sn_mva": 40}],
        "trafo3w": [ends | three | {"mv_bus": 2} | {f"vn_{side}_kv": kv for side, kv in windings.items()}],
        "switch": [{"bus": 1, "element": 0, "et": "l", "closed": True}],
        **{name: [{"bus": 2, "p_mw": 1.5, "q_mvar": 0.5}] for name in ("load", "shunt", "gen")},
        "ward": [{"bus": 2, "ps_mw": 1, "qs_mvar": 0.2, "pz_mw": 0.5, "qz_mvar": 0.1}],
        "motor": [{"bus": 2, "pn_mech_mw": 1}],
        "ext_grid": [{"bus": 0, "s_sc_max_mva": 2000}],
    }
    frames = {
        name: {
            "columns": list(rows[0]),
            "index": list(range(len(rows))),
            "data": [list(row.values()) for row in rows],
        }
        for name, rows in tables.items()
    }
    return {
        "_object": {
            name: {"_class": "DataFrame", "_object": json.dumps(frame)} for name, frame in frames.items()
        }
    }


def samples(reader):
    """Returns the sound files from which the mutations for this reader start."""
    from tests.engine.readers.tables.workbooks import xlsx
    from tests.support import cases, networks, recordings, studies
    from tests.support import route_files as routes

    hours = recordings.week()[:30:6]
    route = routes.ROUTE
    pieces = routes.geojson(
        routes.feature(route[:3]), routes.feature([route[2:], route[1:3]], kind="MultiLineString")
    )
    found = {
        "case": lambda: [cases.figure_4_1(7), cases.power_station(km=20), studies.table_3_1(0.5)],
        "workbook": lambda: [_unpacked(xlsx([["Čas", True, 1.5], *hours[:2]], [[1]]))],
        "recording": lambda: [
            recordings.as_csv(hours),
            recordings.as_csv(
                hours,
                "sep=;\nDatum;Čas;U1 V;U2 V;U3 V",
                "%d. března %Y;%I:%M %p",
                lambda v: f"{v * 635:,.1f}",
                ";",
            ).encode("cp1250"),
        ],
        "route": lambda: [
            *(pieces, routes.kml(route), routes.gpx(route), routes.zipped({"doc.kml": routes.kml(route)})),
            routes.csv([("A", *point) for point in route], "Trasa;Délka;Šířka", ";", ",").encode("utf-16"),
            routes.csv(route),
        ],
        "shapefile": lambda: [_unpacked(routes.shape_zip(route, 25833))],
        "joining": lambda: [pieces, routes.csv(route)],
        "network": lambda: [
            networks.as_csv(networks.town(), ";", ","),
            "Knoten,Un\n,kV\nA,20\nB,20\nline,from,to,length_km,r_ohm_per_km,conductor_mm,spacing_mm,sheath_mm,"
            "permittivity\n1,A,B,2,0.2,10,20,50,3.5\n",
        ],
        "pandapower": lambda: [_export()],
    }[reader]()
    texts = (json.dumps(each) if isinstance(each, dict) else each for each in found)
    return [each.encode() if isinstance(each, str) else each for each in texts]


def check(reader, data):
    """Returns whether the file was read, and not refused. Anything else is a find, and raises."""
    from engine import CaseError

    data = _packed(data) if data.startswith(_NEXT_MEMBER) else data
    with warnings.catch_warnings(action="error", category=RuntimeWarning):
        try:
            result, was_read = READERS[reader](data), True
        except CaseError as error:
            result, was_read = [fault.render() for fault in error.faults], False
    # It must be fit to store: no NaN, and no half of a surrogate pair.
    json.dumps(result, allow_nan=False, ensure_ascii=False).encode()
    return was_read


def main():
    import atheris

    reader, *options = sys.argv[1:]
    with atheris.instrument_imports(include=["engine"]):
        seeds = samples(reader)
        assert all(check(reader, seed) for seed in seeds)
    folder = Path(tempfile.mkdtemp(prefix="fuzz-"))
    for number, seed in enumerate(seeds):
        (folder / str(number)).write_bytes(seed)
    corpus = [str(folder)] if all(option.startswith("-") for option in options) else []
    defaults = ["-timeout=10", f"-artifact_prefix={folder}/find-"]
    atheris.Setup([sys.argv[0], *defaults, *options, *corpus], lambda data: check(reader, data))
    atheris.Fuzz()


if __name__ == "__main__":
    main()
