"""A JSON column for documents of many megabytes."""

import json
from typing import Any

from django.db import models
from pydantic_core import from_json, to_json

from apps.core.memory import collector_paused


class DocumentEncoder(json.JSONEncoder):
    def encode(self, o: Any) -> str:
        try:
            return to_json(o).decode()
        except ValueError:  # such as half a surrogate pair, which only an escape can stand for
            return super().encode(o)


class _Decoder(json.JSONDecoder):
    def decode(self, s: str, *_others: Any) -> Any:
        try:
            with collector_paused():
                return from_json(s)
        except ValueError:
            return super().decode(s)


class DocumentField(models.JSONField):
    """Holds the same values as a `JSONField`. Pydantic writes and reads numbers several times as fast."""

    def __init__(self, **options: Any) -> None:
        super().__init__(encoder=DocumentEncoder, decoder=_Decoder, **options)

    def deconstruct(self) -> Any:
        """Describe it as a plain `JSONField`, since its column is the same."""
        name, _path, args, options = super().deconstruct()
        del options["encoder"], options["decoder"]
        return name, "django.db.models.JSONField", args, options

    def clone(self) -> Any:
        """Return the plain field, which is what migrations compare."""
        _name, _path, args, options = self.deconstruct()
        return models.JSONField(*args, **options)
