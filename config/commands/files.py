"""Input and output that the commands share."""

import io
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import TypeVar

import engine
from engine import CaseError, Network, read_case
from engine.case.face import Case
from engine.progress import begin
from engine.readers.face import MAX_FILE_BYTES
from engine.wording import phrase

REFUSED = 2  # the exit status for input that cannot be used
Content = TypeVar("Content")


def read_or_explain(path: Path, reader: Callable[[bytes], Content], language: str = "en") -> Content | None:
    """Return what `reader` makes of a file. If that fails, print why and return None."""
    begin(phrase("Reading the file"))
    try:
        with path.open("rb") as file:
            return reader(file.read(MAX_FILE_BYTES + 1))
    except OSError as error:
        print(f"{path}: {error.strerror}", file=sys.stderr)
    except CaseError as error:
        explain(path, error, language)
    return None


def read_case_and_network(
    path: Path, network_path: Path | None, language: str
) -> tuple[Case, Network | None] | None:
    """Return the case, and the network if one is named. If either is refused, print why and return None."""
    case = read_or_explain(path, read_case, language)
    # The readers of networks are imported only once their name is used.
    network = read_or_explain(network_path, engine.read_network, language) if network_path else None
    return None if case is None or (network_path and network is None) else (case, network)


def explain(path: Path, error: CaseError, language: str) -> None:
    """Print each fault of a file's content on standard error."""
    for fault in error.faults:
        print(f"{path}: {fault.render(language)}", file=sys.stderr)


def write_lines(lines: Iterable[str]) -> None:
    """Print the lines, with a question mark for each sign that the terminal cannot show."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    print("\n".join(lines))


def as_in_file(bus_id: str) -> int | str:
    """Return a bus's id as a number if it is one, since pandapower's ids are numbers."""
    return int(bus_id) if bus_id.isdecimal() and str(int(bus_id)) == bus_id else bus_id


def aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    """Yield the rows of a table as lines whose columns stand below each other."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = [cell.ljust(width) for cell, width in zip(row, widths, strict=True)]
        yield "  ".join(cells).rstrip()
