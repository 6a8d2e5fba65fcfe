"""On PostgreSQL, an index for searching within words. Without the extension, search is merely slower."""

from contextlib import suppress

from django.db import DatabaseError, migrations, transaction
from django.db.backends.base.schema import BaseDatabaseSchemaEditor


def add_index(apps: object, editor: BaseDatabaseSchemaEditor) -> None:
    if editor.connection.vendor == "postgresql":
        with suppress(DatabaseError), transaction.atomic():
            editor.execute("CREATE EXTENSION IF NOT EXISTS pg_trgm")
            editor.execute(
                "CREATE INDEX IF NOT EXISTS applications_search ON applications_application "
                "USING gin (search_text gin_trgm_ops)"
            )


class Migration(migrations.Migration):
    dependencies = [("applications", "0003_require_filled")]
    operations = [migrations.RunPython(add_index, migrations.RunPython.noop)]
