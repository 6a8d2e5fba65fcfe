"""A network from a file in any of the accepted formats."""

from typing import assert_never

from engine.case.network import Network
from engine.progress import begin
from engine.readers.json_text import parse_json
from engine.readers.networks.own_tables.elements import read_tables
from engine.readers.networks.pandapower.branches import read_pandapower
from engine.readers.tables.sheets import is_workbook
from engine.readers.text import CodePage, decode, likely_code_page, refuse_file
from engine.wording import Phrase, phrase

# Raise this whenever a file may be read differently. Stored files are then read again.
READING = 3
# The earliest reading that gives today's model for the signal. Levels that were calculated since then hold.
SIGNAL_READING = 2
# The doubt of a stored file that is then refused. Its faults may name buses, so they are no part of it.
REFUSED_LATER = phrase(
    "The network's stored file has faults that were not found when it was imported, so its model may be "
    "wrong. An engineer must correct the file and import it again."
)


def read_network(data: bytes) -> Network:
    """Returns the network in a pandapower export, or in the project's own tables as XLSX or CSV.

    Raises `CaseError` with all faults of the file.
    """
    begin(phrase("Reading the file"))
    if is_workbook(data):
        return read_tables(data)
    text = decode(data, "likely")
    if not text.strip():
        raise refuse_file(phrase("The file is empty."))
    # An export with a comment above it is no table, and the JSON parser says what is wrong with it.
    is_json = text.lstrip()[0] in "{[" or '"pandapower.auxiliary"' in text[:1000]
    network = read_pandapower(parse_json(text)) if is_json else read_tables(data)
    if code_page := likely_code_page(data):
        network.assumed.append(_guessed_encoding(code_page))
    return network


def _guessed_encoding(code_page: CodePage) -> Phrase:
    match code_page:
        case "cp1250":
            return phrase("The file's encoding is not marked, so names are read as Windows-1250.")
        case "cp1252":
            return phrase("The file's encoding is not marked, so names are read as Windows-1252.")
        case _:
            assert_never(code_page)
