"""`gridreview backup` and `gridreview restore`. A dash stands for standard output or input."""

import os
import shutil
import sys
import tempfile
from pathlib import Path

from apps.operations.backup import BackupError, restore_backup, write_backup
from config.commands.progress_line import shown_progress
from engine.progress import begin


def back_up(path: str) -> None:
    """Write a backup to a new file or to standard output, and say how many rows it holds."""
    if path != "-" and Path(path).exists():
        raise BackupError(f"{path} exists. Choose another name, so that no backup is lost.")
    with shown_progress():
        rows = write_backup(sys.stdout.buffer) if path == "-" else _write_file(path)
    print(f"{rows} rows are backed up.", file=sys.stderr)


def restore(path: str) -> None:
    """Restore a backup from a file or from standard input, and say how many rows it held."""
    if path == "-":
        with tempfile.TemporaryFile() as copy, shown_progress():  # a ZIP archive cannot be read from a pipe
            begin("Reading the backup")
            shutil.copyfileobj(sys.stdin.buffer, copy)
            rows = restore_backup(copy)
    else:
        with Path(path).open("rb") as file, shown_progress():
            rows = restore_backup(file)
    print(f"{rows} rows are restored.", file=sys.stderr)


def _write_file(path: str) -> int:
    """Write a backup that only its owner can read, and that gets its name only once it is whole."""
    descriptor, draft = tempfile.mkstemp(dir=Path(path).parent, suffix=".partial")
    try:
        with os.fdopen(descriptor, "wb") as file:
            rows = write_backup(file)
            file.flush()
            os.fsync(descriptor)
        Path(draft).rename(path)
    finally:
        Path(draft).unlink(missing_ok=True)
    return rows
