"""Files just past a limit, and small ones that would grow without bound. They are read under a memory cap.

`python -m tests.engine.readers.oversized` prints the seconds that each refusal takes. With `-`, it takes
the names from standard input.
"""

import json
import resource
import struct
import sys
import time
import zipfile
import zlib

from engine import CaseError, read_case, read_network
from engine.readers.recordings.recording_file import read_recording
from engine.readers.routes.route_file import read_route_file as read_route
from engine.readers.tables.sheets import read_sheets
from tests.engine.readers.tables.workbooks import packed, raw_xlsx
from tests.support.cases import case, line, load
from tests.support.studies import table_3_1

CAP_BYTES = 1 << 30
MB = 1_000_000
LAUGHS = (
    '<!DOCTYPE a [<!ENTITY e0 "ha">'
    + "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
    + "]>"
)
CELL = "<c><v>1</v></c>"


def read_table(data):
    for sheet in read_sheets(data):
        for _row in sheet:
            pass


def read_levels(data):
    read_recording(data, nominal_kv=110)


def nested(depth):
    return line(nested(depth - 1), km=1) if depth > 1 else load(1)


def study(target=(), sources=1, **source):
    document = table_3_1(0.5)
    document["target"] |= dict(target)
    return document | {"sources": [document["sources"][0] | source] * sources}


def ripple(**grid):
    document = case(load(1))
    return document | {"grid": document["grid"] | grid}


def export(**tables):
    frames = {
        name: {
            "_class": "DataFrame",
            "_object": json.dumps({"columns": [], "index": [0] * n, "data": [[]] * n}),
        }
        for name, n in tables.items()
    }
    return {"_object": frames}


def shapefile(records):
    return packed({"a.shp": struct.pack(">i96x", 9994) + records})


def polyline(points):
    return (
        struct.pack(">II", 1, 24 + 8 * points) + struct.pack("<i32xIII", 3, 1, points, 0) + bytes(16 * points)
    )


def understated():
    """Returns an archive that unpacks to 2 GB, of which its directory states 100 bytes."""
    packer = zlib.compressobj(wbits=-15)
    block = packer.compress(bytes(MB)) + packer.flush(zlib.Z_FULL_FLUSH)
    data = bytearray(packed({"doc.kml": block * 2000}, zipfile.ZIP_STORED))
    entry = data.rindex(b"PK\x01\x02")
    struct.pack_into("<H", data, entry + 10, zipfile.ZIP_DEFLATED)
    struct.pack_into("<I", data, entry + 24, 100)
    return bytes(data)


def kml(coordinates):
    return (
        f"<kml><Placemark><LineString><coordinates>{coordinates}</coordinates></LineString></Placemark></kml>"
    )


ROWS = "1000000 rows and 3000 columns"
CELLS = "10000000 cells"
POINTS = "more than 1000000 points"
VALUES = "more than 5000000 names and values"
COMPLEX = "1000 sheets, 200000 styles and 25000000 XML tags"
# The reader, what it must say, and the file.
FILES = {
    **{
        f"size of a {name}": (reader, "larger than 50 MB", lambda: b"1" * (50 * MB + 1))
        for name, reader in {
            "case": read_case,
            "recording": read_levels,
            "route": read_route,
            "network": read_network,
        }.items()
    },
    "JSON: tiny lists": (read_case, VALUES, lambda: "[" + "[]," * 12 * MB + "0]"),
    "JSON: values": (read_route, VALUES, lambda: "[" + "0," * 5 * MB + "0]"),
    "JSON: values in a table": (
        read_network,
        VALUES,
        lambda: {"_object": {"bus": {"_object": "[" + "{}," * 3 * MB + "0]"}}},
    ),
    "JSON: nesting": (read_network, "over 100 levels", lambda: '{"a":' * MB),
    "case: elements": (read_case, "at most 500 elements", lambda: case(*[load(1)] * 501)),
    "case: nesting": (read_case, "at most 10 levels", lambda: case(nested(11))),
    "case: steps": (
        read_case,
        "At most 32 entries",
        lambda: case({"type": "capacitor_bank", "steps_kvar": [10] * 33}),
    ),
    "case: frequencies": (read_case, "At most 16 entries", lambda: ripple(ripple_hz=list(range(200, 217)))),
    "case: abnormal states": (
        read_case,
        "At most 20 entries",
        lambda: ripple(feed=[], abnormal_feeds=[{"name": str(n), "feed": []} for n in range(21)]),
    ),
    "case: sources": (read_case, "At most 12 entries", lambda: study(sources=13)),
    "case: sections": (read_case, "too many entries here: 2001", lambda: study(sections=[{}] * 2001)),
    "case: points": (read_case, "at most 50000 points", lambda: study({"route": [[15, 48]] * 50_001})),
    "case: name": (read_case, "at most 200 characters", lambda: case(load(1, name="n" * 201))),
    "case: unknown fields": (
        read_case,
        "300000 entries",
        lambda: study(sources=12, sections=[{f"field_{n}": 0 for n in range(13)}] * 2000),
    ),
    "case: field names": (
        read_case,
        "1000 different names",
        lambda: study(**{str(n): 0 for n in range(1001)}),
    ),
    "case: faults": (
        read_case,
        "This value is required",
        lambda: study(sources=1, sections=[{f"field_{n}": 0 for n in range(10)}] * 2000),
    ),
    "CSV: rows": (read_levels, ROWS, lambda: "2026-03-02 00:00,1,1,1\n" * (MB + 1)),
    "CSV: columns": (read_network, ROWS, lambda: "a," * 3000 + "a"),
    "CSV: cells": (read_route, CELLS, lambda: ("12," * 999 + "12\n") * 10_001),
    "CSV: one endless line": (read_levels, "longer than 300000 characters", lambda: "12;" * 16 * MB),
    "CSV: one endless row": (read_table, "quotation mark", lambda: '"a\n",' * 900_000),
    "CSV: spaces in a number": (
        read_route,
        "no table of coordinates",
        lambda: ("1" + " " * 99_000 + "x,1\n") * 50,
    ),
    "XLSX: unpacked": (read_table, "more than 300 MB", lambda: packed({"a": [bytes(MB)] * 300 + [b"1"]})),
    "XLSX: rows": (read_levels, ROWS, lambda: raw_xlsx(f"<row>{CELL}</row>" * (MB + 1))),
    "XLSX: a far row": (read_network, ROWS, lambda: raw_xlsx(f'<row r="{MB + 1}">{CELL}</row>')),
    "XLSX: a far column": (read_route, ROWS, lambda: raw_xlsx('<row><c r="DKK1"><v>1</v></c></row>')),
    "XLSX: sparse cells": (
        read_table,
        CELLS,
        lambda: raw_xlsx('<row><c r="ALL1"><v>1</v></c></row>' * 10_001),
    ),
    "XLSX: one endless row": (read_table, ROWS, lambda: raw_xlsx(f"<row>{CELL * MB}</row>")),
    "XLSX: tags": (read_table, COMPLEX, lambda: raw_xlsx(["<a/>" * MB] * 25)),
    "XLSX: sheets": (read_table, COMPLEX, lambda: raw_xlsx("", sheets=1001)),
    "XLSX: styles": (read_table, COMPLEX, lambda: raw_xlsx("", styles="<xf/>" * 200_001)),
    "XLSX: one string in every cell": (
        read_table,
        "50 MB of text",
        lambda: raw_xlsx('<row><c t="s"><v>0</v></c></row>' * 2000, f"<si><t>{'ř' * 30_000}</t></si>"),
    ),
    "XLSX: one endless text": (
        read_table,
        "a text 50 MB",
        lambda: raw_xlsx(["<row><c><v>", *["1" * MB] * 51]),
    ),
    "XLSX: entities": (read_table, "declares entities", lambda: raw_xlsx("&e9;", prolog=LAUGHS)),
    "XML: entities": (read_route, "declares entities", lambda: LAUGHS + "<a>&e9;</a>"),
    "XML: nesting": (read_route, "at most 100 levels", lambda: "<a>" * 101),
    "XML: one endless tag": (read_route, "a tag may take 1 MB", lambda: "<a " + 'b="" ' * MB + "/>"),
    "XML: names": (
        read_route,
        "10000 different names",
        lambda: "<a>" + "".join(f"<a{n}/>" for n in range(10_000)),
    ),
    "ZIP: unpacked": (read_route, "more than 50 MB", lambda: packed({"doc.kml": bytes(50 * MB + 1)})),
    "ZIP: unpacked shapefile": (read_route, "more than 50 MB", lambda: shapefile(bytes(50 * MB))),
    "ZIP: understated size": (read_route, "archive cannot be read", understated),
    "ZIP: bzip2": (
        read_route,
        "archive cannot be read",
        lambda: packed({"doc.kml": bytes(MB)}, zipfile.ZIP_BZIP2),
    ),
    "ZIP: members": (
        read_route,
        "more than 10000 files",
        lambda: packed({str(n): "" for n in range(10_001)}),
    ),
    "points: GeoJSON": (
        read_route,
        POINTS,
        lambda: '{"type":"LineString","coordinates":[' + "[1.5,2.5]," * MB + "[1,2]]}",
    ),
    "points: KML": (read_route, POINTS, lambda: kml("1,2 " * (MB + 1))),
    "points: KML, 12 million": (read_route, POINTS, lambda: kml("1,2 " * 12 * MB)),
    "points: GPX": (read_route, POINTS, lambda: "<gpx><rte>" + '<rtept lat="1" lon="2"/>' * (MB + 1)),
    "points: shapefile": (read_route, POINTS, lambda: shapefile(polyline(MB + 1))),
    "buses: tables": (
        read_network,
        "at most 200000 buses",
        lambda: "bus,kv\n" + "".join(f"{n},20\n" for n in range(200_001)),
    ),
    "buses: pandapower": (read_network, "at most 200000 buses", lambda: export(bus=200_001)),
    "rows: pandapower": (read_network, ROWS, lambda: export(bus=0, load=MB + 1)),
    "unknown columns": (
        read_network,
        "More than 1000 tables and columns",
        lambda: "".join(f"bus,kv,note{n}\n{n},20,a\n" for n in range(1001)),
    ),
}


def refusal(name):
    """Builds and reads one of `FILES`, and returns a line with the seconds of reading and what came of it."""
    reader, _, make = FILES[name]
    data = make()
    data = json.dumps(data) if isinstance(data, dict) else data
    data = data.encode() if isinstance(data, str) else data
    start = time.perf_counter()
    try:
        reader(data)
        outcome = "read"
    except CaseError as error:
        outcome = "refused: " + " ".join(fault.render() for fault in error.faults[:3])
    except Exception as error:
        outcome = repr(error)
    return f"{time.perf_counter() - start:5.2f} s  {name}: {outcome[:300]!a}"


if __name__ == "__main__":
    resource.setrlimit(resource.RLIMIT_AS, (CAP_BYTES, CAP_BYTES))
    for each in sys.stdin if "-" in sys.argv else FILES:
        print(refusal(each.strip()), flush=True)
