"""A JSON column for documents of many megabytes."""

import json
from typing import Any

from django.db import models
from pydantic_core import from_json, to_json

from apps.core.json_text import dumped_with, parsed_with
from apps.core.memory import collector_paused
from apps.core.routes import has_shared_routes, routes_in, stored_route


class DocumentEncoder(json.JSONEncoder):
    def encode(self, o: Any) -> str:
        routes = routes_in(o) if has_shared_routes() else {}
        texts = {path: route.text for path, route in routes.items()}
        try:
            return dumped_with(texts, o, lambda document: to_json(document).decode())
        except ValueError:  # such as half a surrogate pair, which only an escape can stand for
            return super().encode(o)


class _Decoder(json.JSONDecoder):
    def decode(self, s: str, *_others: Any) -> Any:
        try:
            with collector_paused():
                return parsed_with(stored_route, s, from_json)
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
