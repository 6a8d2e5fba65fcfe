from engine.case.faults import CaseError
from engine.case.network import Network
from engine.readers.case_file import parse_json
from engine.readers.network_tables import read_tables
from engine.readers.pandapower import read_pandapower
from engine.readers.text import decode
from engine.wording import phrase


def read_network(data: bytes) -> Network:
    """From the bytes of a pandapower export, or of tables in XLSX or CSV. Raises `CaseError`."""
    if data.startswith((b"PK", b"\xd0\xcf")):
        return read_tables(data)
    text = decode(data, "cp1250")
    network = read_pandapower(parse_json(text)) if text.lstrip()[:1] in ("{", "[") else read_tables(data)
    try:
        decode(data)
    except CaseError:
        network.assumed.append(
            phrase("The file's encoding is not marked, so names are read as Windows-1250.")
        )
    return network
