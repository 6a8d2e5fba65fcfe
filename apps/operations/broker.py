"""Finds out whether the broker would take a message."""

import os
from concurrent.futures import ThreadPoolExecutor

import redis
from django.conf import settings
from kombu.utils.url import url_to_parts
from redis.backoff import NoBackoff
from redis.retry import Retry

PING_SECONDS = 0.7


def ping_broker() -> None:
    """Raise `OSError` or `redis.RedisError` unless the broker answers in time.

    The embedded broker is a folder, so it only has to be writable.
    """
    if not settings.REDIS_URL:
        if not os.access(settings.DATA_DIR, os.W_OK):
            raise PermissionError(settings.DATA_DIR)
        return
    # A socket's timeout bounds neither the search for the host nor the sum of a connection's steps.
    helper = ThreadPoolExecutor(max_workers=1)
    try:
        helper.submit(_ping_redis).result(PING_SECONDS)
    except TimeoutError:
        raise TimeoutError(f"no answer within {PING_SECONDS} s") from None
    finally:
        helper.shutdown(wait=False)


def _ping_redis() -> None:
    parts = url_to_parts(settings.REDIS_URL)
    is_socket = parts.scheme == "redis+socket"
    with redis.Redis(
        host=parts.hostname or "",
        port=parts.port or 6379,
        unix_socket_path=f"/{parts.path}" if is_socket else None,
        db=0 if is_socket else int(parts.path or 0),
        username=parts.username,
        password=parts.password,
        socket_connect_timeout=2,
        socket_timeout=2,
        retry=Retry(NoBackoff(), 0),
        ssl=bool(settings.REDIS_TLS),
        **settings.REDIS_TLS,
    ) as client:
        client.ping()
