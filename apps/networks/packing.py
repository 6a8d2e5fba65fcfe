"""A network as bytes that load many times faster than its JSON document, since numbers stay binary."""

import json
from io import BytesIO
from typing import Any

import numpy as np

from apps.core.memory import collector_paused
from engine import Network

_TABLES = ("buses", "branches", "switches", "shunts")
_TABLES_AT_50_HZ = ("branches", "powers", "supplies")
_REST = "rest"  # the entry that holds all but the arrays, as JSON


def packed(network: Network) -> bytes:
    """The network as an archive of NumPy, with an entry for each column that is an array."""
    arrays: dict[str, Any] = {}

    def without_arrays(table: object, path: str) -> dict[str, Any]:
        columns = vars(table)
        arrays.update({f"{path}.{name}": it for name, it in columns.items() if isinstance(it, np.ndarray)})
        return {name: it for name, it in columns.items() if not isinstance(it, np.ndarray)}

    rest = network.report() | {name: without_arrays(getattr(network, name), name) for name in _TABLES}
    if network.mains:
        for name in _TABLES_AT_50_HZ:
            rest["mains"][name] = without_arrays(getattr(network.mains, name), f"mains.{name}")
    arrays[_REST] = np.frombuffer(json.dumps(rest).encode(), dtype=np.uint8)
    file = BytesIO()
    np.savez(file, **arrays)
    return file.getvalue()


def unpacked(content: bytes) -> Network:
    """The network that `packed` was given."""
    with np.load(BytesIO(content), allow_pickle=False) as archive:
        arrays = dict(archive)
    with collector_paused():
        document = json.loads(arrays.pop(_REST).tobytes())
    for path, values in arrays.items():
        *tables, column = path.split(".")
        table = document
        for name in tables:
            table = table[name]
        table[column] = values
    return Network.from_document(document)
