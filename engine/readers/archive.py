"""ZIP files, unpacked piece by piece so that no stated size has to be believed."""

import io
import zipfile
from collections.abc import Callable, Iterator

from engine.case.faults import CaseError
from engine.readers.text import refuse_file
from engine.wording import phrase

MAX_MEMBERS = 10_000
_CHUNK_BYTES = 1 << 16
_DIRECTORY_ENTRY = b"PK\x01\x02"


def is_zip(data: bytes) -> bool:
    """Whether the file is a ZIP archive. `PK` alone does not tell, since a CSV file may begin with it."""
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06", b"PK\x07\x08"))


class Archive:
    """A ZIP file in memory.

    `members` holds its files by their paths in lower case. `unpacked_bytes` is the size that the archive
    states, which the caller must compare with its own limit. `damaged` makes the error that is raised when
    the archive or one of its files cannot be read.
    """

    def __init__(self, data: bytes, damaged: Callable[[Exception], CaseError]) -> None:
        # Counted in the raw bytes, since zipfile would first build an object for each entry.
        if data.count(_DIRECTORY_ENTRY) > MAX_MEMBERS:
            raise refuse_file(phrase("The archive holds more than {most} files.", most=MAX_MEMBERS))
        self._damaged = damaged
        try:
            self._file = zipfile.ZipFile(io.BytesIO(data))
        except Exception as error:  # zipfile fails in many ways on a damaged file
            raise damaged(error) from None
        self.members = {
            member.filename.lower().replace("\\", "/"): member
            for member in self._file.infolist()
            if not member.filename.startswith("__MACOSX")
        }
        self.unpacked_bytes = sum(member.file_size for member in self.members.values())

    def chunks(self, name: str) -> Iterator[bytes]:
        """Yields the content of one member in pieces of 64 KiB, and never more than its stated size."""
        try:
            member = self.members[name]
            # zipfile puts no bound on what one piece of bzip2 or LZMA unpacks to.
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise NotImplementedError
            with self._file.open(member) as file:
                while chunk := file.read(_CHUNK_BYTES):
                    yield chunk
        except Exception as error:  # missing, damaged or encrypted
            raise self._damaged(error) from None

    def read(self, name: str) -> bytes:
        """Returns the whole content of one member."""
        return b"".join(self.chunks(name))
