"""What a backup tells of its progress. tests/live/test_backup.py checks what it holds."""

from io import BytesIO

from apps.operations.backup import write_backup
from tests.support.listeners import overheard


def test_a_backup_counts_each_of_its_rows(world):
    with overheard() as heard:
        rows = write_backup(BytesIO())
    counts = [(step.done, step.total) for step in heard.steps if step.total]
    assert rows > 0
    assert counts == [(done, rows) for done in range(1, rows + 1)]
