"""On PostgreSQL, compress new cases and reports with LZ4, which takes half the time of its usual method.

Stored rows stay as they are, so this takes no time. A server that was built without LZ4 is left alone.
"""

from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor

_HAS_LZ4 = "SELECT 1 FROM pg_settings WHERE name = 'default_toast_compression' AND 'lz4' = ANY(enumvals)"


def use_lz4(apps: object, schema_editor: BaseDatabaseSchemaEditor) -> None:
    if schema_editor.connection.vendor != "postgresql":
        return
    with schema_editor.connection.cursor() as cursor:
        cursor.execute(_HAS_LZ4)
        if cursor.fetchone():
            cursor.execute(
                "ALTER TABLE assessments_assessment "
                "ALTER cases SET COMPRESSION lz4, ALTER reports SET COMPRESSION lz4"
            )


class Migration(migrations.Migration):
    dependencies = [("assessments", "0008_mark_built_plants")]

    operations = [migrations.RunPython(use_lz4, migrations.RunPython.noop)]
