"""The embedded broker: kombu's file transport, made safe for a reader and a writer at the same time."""

import time
import uuid
from pathlib import Path
from typing import Any

from kombu.transport import filesystem
from kombu.utils.json import dumps

_BUSY_POLLING_SECONDS = 0.01


class Channel(filesystem.Channel):
    """Keeps each message as a file, which gets its final name only once it is whole."""

    def _put(self, queue: str, payload: dict[str, Any], **kwargs: Any) -> None:  # type: ignore[override]
        # Kombu writes in place, so a worker can read half a message and die of it.
        stem = Path(self.data_folder_out) / f"{time.time_ns()}_{uuid.uuid4()}"
        draft = stem.with_suffix(".draft")
        draft.write_text(dumps(payload), encoding="utf-8")
        draft.rename(stem.with_suffix(f".{queue}.msg"))

    def get_table(self, exchange: str) -> list[filesystem.exchange_queue_t]:  # type: ignore[override]
        """Route each task straight to its queue, so that there is no table on disk to read half-written."""
        return [filesystem.exchange_queue_t(exchange, "", exchange)]

    def _queue_bind(self, *args: Any, **kwargs: Any) -> None:
        pass


class Transport(filesystem.Transport):
    """What the Celery app names as its `broker_transport` when there is no Redis."""

    Channel = Channel

    _has_just_delivered = False

    def drain_events(self, connection: Any, timeout: float | None = None) -> None:  # type: ignore[override]
        """Wait for a message. Look more often just after one, since the end of its job calls the next."""
        usual_interval = self.polling_interval
        if self._has_just_delivered and usual_interval:
            self.polling_interval = min(usual_interval, _BUSY_POLLING_SECONDS)
        self._has_just_delivered = False
        try:
            super().drain_events(connection, timeout)
        finally:
            self.polling_interval = usual_interval
        self._has_just_delivered = True
