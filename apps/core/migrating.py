"""What several migrations share. They import it, so it must stay here and keep its behaviour."""

from collections.abc import Mapping
from itertools import product
from typing import Any

from django.db import migrations, models
from django.db.models import F, Func
from django.db.models.fields.json import KeyTransform
from django.db.models.functions import JSONObject


def gather_columns(app: str, model: str, into: str, columns: Mapping[str, str]) -> list[Any]:
    """The operations that replace JSON columns by one object. `columns` names the column for each key.

    A column that is null gives no key. The database does the copying, since there can be gigabytes of it.
    """

    def gather(apps: Any, editor: Any) -> None:
        rows = _rows(apps, editor, app, model)
        for nulls in product((False, True), repeat=len(columns)):
            is_null = dict(zip(columns.values(), nulls, strict=True))
            filled = {key: _as_json(column, editor) for key, column in columns.items() if not is_null[column]}
            if filled:
                alike = rows.filter(**{f"{column}__isnull": null for column, null in is_null.items()})
                alike.update(**{into: JSONObject(**filled)})

    def scatter(apps: Any, editor: Any) -> None:
        rows = _rows(apps, editor, app, model)
        rows.update(**{column: KeyTransform(key, into) for key, column in columns.items()})

    return [
        migrations.AddField(model, into, models.JSONField(default=dict)),
        migrations.RunPython(gather, scatter),
        *(migrations.RemoveField(model, column) for column in columns.values()),
    ]


def _rows(apps: Any, editor: Any, app: str, model: str) -> Any:
    if editor.connection.vendor == "postgresql":
        # It alters no table on which checks of foreign keys are still deferred.
        editor.execute("SET CONSTRAINTS ALL IMMEDIATE")
    return apps.get_model(app, model).objects.all()


def _as_json(column: str, editor: Any) -> Any:
    """SQLite keeps JSON as text, which it would otherwise quote as one string."""
    return Func(F(column), function="json") if editor.connection.vendor == "sqlite" else F(column)
