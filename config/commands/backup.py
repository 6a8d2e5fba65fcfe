"""`gridreview backup` and `gridreview restore`. A dash stands for standard output or input."""

import os
import shutil
import sys
import tempfile
from pathlib import Path

from apps.operations.backup import BackupError, restore_backup, write_backup


def back_up(path: str) -> None:
    if path == "-":
        rows = write_backup(sys.stdout.buffer)
    elif Path(path).exists():
        raise BackupError(f"{path} exists. Choose another name, so that no backup is lost.")
    else:
        # Readable by its owner alone, and under its name only once it is whole.
        descriptor, draft = tempfile.mkstemp(dir=Path(path).parent, suffix=".partial")
        try:
            with os.fdopen(descriptor, "wb") as file:
                rows = write_backup(file)
                file.flush()
                os.fsync(descriptor)
            Path(draft).rename(path)
        finally:
            Path(draft).unlink(missing_ok=True)
    print(f"{rows} rows are backed up.", file=sys.stderr)


def restore(path: str) -> None:
    with tempfile.TemporaryFile() if path == "-" else Path(path).open("rb") as file:
        if path == "-":
            shutil.copyfileobj(sys.stdin.buffer, file)
        print(f"{restore_backup(file)} rows are restored.", file=sys.stderr)
