from engine.case.network import Network
from engine.readers.case_file import parse_json
from engine.readers.network_tables import read_tables
from engine.readers.pandapower import read_pandapower
from engine.readers.text import decode


def read_network(data: bytes) -> Network:
    """From the bytes of a pandapower export, or of tables in XLSX or CSV. Raises `CaseError`."""
    if not data.startswith((b"PK", b"\xd0\xcf")):
        text = decode(data, guess_code_page=True)
        if text.lstrip()[:1] in ("{", "["):
            return read_pandapower(parse_json(text))
    return read_tables(data)
