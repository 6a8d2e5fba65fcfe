"""A whole instance in one file, for either database.

It is a ZIP archive with `manifest.json` and one file of JSON lines for each table. The manifest names the
migrations that the rows fit, so a later release restores the old tables and then migrates them.
"""

import base64
import json
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

from django.core.management import call_command
from django.core.management.color import no_style
from django.db import connection, models, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from apps.api.cursors import note_restore
from engine import __version__
from engine.progress import begin

FORMAT = 1
# Made anew by every instance, or of no use in another.
_LEFT_OUT = (
    "contenttypes.",
    "auth.",
    "sessions.",
    "jobs.",
    "downloads.",
    "networks.packednetwork",
    "api.restore",
)
_BATCH_BYTES = 5_000_000
_ROWS_PER_INSERT = 500

Node = tuple[str, str]


class BackupError(Exception):
    """A backup cannot be written or restored. The message tells the operator why."""


class _RowCounter:
    """Tells whoever waits how many of all rows are done."""

    def __init__(self, doing: str, total: int) -> None:
        self._doing = doing
        self._total = total
        self._done = 0

    def add_one(self) -> None:
        self._done += 1
        begin(self._doing, self._done, self._total)


def write_backup(file: IO[bytes]) -> int:
    """Write all tables as they are at one moment, and return the number of rows.

    The instance may go on running meanwhile.
    """
    begin("Counting the rows")
    with _snapshot(), zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        applied = _applied()
        if not applied:
            raise BackupError("There is no instance here. Check GRIDREVIEW_DATA_DIR and DATABASE_URL.")
        tables = _tables(applied)
        counter = _RowCounter("Backing up rows", sum(each._base_manager.count() for each in tables.values()))
        counts = {label: _write_table(archive, label, model, counter) for label, model in tables.items()}
        manifest = {"format": FORMAT, "version": __version__, "migrations": applied, "rows": counts}
        archive.writestr("manifest.json", json.dumps(manifest, indent=1))
    return sum(counts.values())


def restore_backup(file: IO[bytes]) -> int:
    """Read a backup into an instance without data, and return the number of rows. All arrive, or none."""
    begin("Preparing the tables")
    try:
        with zipfile.ZipFile(file) as archive:
            manifest = json.loads(archive.read("manifest.json"))
            if manifest["format"] != FORMAT:
                raise BackupError("This backup is from a later release. Install that release first.")
            nodes = [(app, name) for app, name in manifest["migrations"]]
            tables = _tables(nodes)
            if any(model._base_manager.exists() for model in _tables(_applied()).values()):
                raise BackupError("This instance holds data. Restore into an empty database or data folder.")
            _migrate_to(nodes)
            _read_tables(archive, tables, manifest["rows"])
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError) as error:
        raise BackupError(f"This is no backup of gridreview, or a damaged one ({error}).") from None
    begin("Migrating the database")
    call_command("migrate", interactive=False, verbosity=0)
    note_restore(now=timezone.now())
    return int(sum(manifest["rows"].values()))


@contextmanager
def _snapshot() -> Iterator[None]:
    """Let all queries within the block see the database as it was at the first of them."""
    if connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield
        return
    with connection.cursor() as cursor:
        cursor.execute("BEGIN DEFERRED")  # Django's own transaction would lock writers out
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def _applied() -> list[Node]:
    return sorted(MigrationLoader(connection).applied_migrations)


def _tables(nodes: list[Node]) -> dict[str, Any]:
    """The models as they were after these migrations."""
    loader = MigrationLoader(None)
    if unknown := [node for node in nodes if node not in loader.graph.nodes]:
        raise BackupError(
            f"The data is from a later release ({'.'.join(unknown[0])}). Install that release first."
        )
    found = loader.project_state(nodes).apps.get_models(include_auto_created=True) if nodes else []
    return {
        each._meta.label_lower: each for each in found if not each._meta.label_lower.startswith(_LEFT_OUT)
    }


def _migrate_to(nodes: list[Node]) -> None:
    last = dict(sorted(nodes))
    for app in sorted({app for app, name in _applied() if (app, name) not in nodes}):
        MigrationExecutor(connection).migrate([(app, last.get(app))])
    executor = MigrationExecutor(connection)
    everything = executor.migration_plan(executor.loader.graph.leaf_nodes())
    executor.migrate(nodes, [step for step in everything if (step[0].app_label, step[0].name) in nodes])


def _write_table(archive: zipfile.ZipFile, label: str, model: Any, counter: _RowCounter) -> int:
    """Write each row of a table as a line of JSON, and return the number of rows."""
    is_heavy = any(isinstance(field, models.BinaryField | models.JSONField) for field in model._meta.fields)
    rows_in_memory = 10 if is_heavy else 1000
    count = 0
    with archive.open(f"{label}.jsonl", "w", force_zip64=True) as lines:
        for row in model._base_manager.order_by("pk").values().iterator(rows_in_memory):
            lines.write(json.dumps(row, default=_as_text).encode() + b"\n")
            count += 1
            counter.add_one()
    return count


def _as_text(value: object) -> str:
    return base64.b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)


@transaction.atomic
def _read_tables(archive: zipfile.ZipFile, tables: dict[str, Any], listed_counts: dict[str, int]) -> None:
    """Store the rows of all tables, and let the ids of new rows go on from theirs."""
    counter = _RowCounter("Restoring rows", sum(listed_counts.values()))
    counts = {label: _read_table(archive, label, model, counter) for label, model in tables.items()}
    if counts != listed_counts:
        raise BackupError("This backup is damaged: its tables do not have the rows that it lists.")
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), list(tables.values())):
            cursor.execute(statement)


def _read_table(archive: zipfile.ZipFile, label: str, model: Any, counter: _RowCounter) -> int:
    """Store the rows of a table from their lines of JSON, and return their number."""
    fields = model._meta.concrete_fields
    for field in fields:
        field.auto_now = field.auto_now_add = False  # these are copies of the models, for this one use
    batch = []
    batch_bytes = 0
    count = 0
    with archive.open(f"{label}.jsonl") as lines:
        for line in lines:
            row = json.loads(line)
            values = {field.attname: field.to_python(row[field.attname]) for field in fields}
            batch.append(model(**values))
            batch_bytes += len(line)
            count += 1
            counter.add_one()
            if batch_bytes > _BATCH_BYTES:
                model._base_manager.bulk_create(batch, batch_size=_ROWS_PER_INSERT)
                batch = []
                batch_bytes = 0
    model._base_manager.bulk_create(batch, batch_size=_ROWS_PER_INSERT)
    return count
