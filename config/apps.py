import logging

from django.apps import AppConfig
from django.conf import settings
from django.db.backends.signals import connection_created

from apps.core.sqlite_locks import wait_evenly


class ProjectConfig(AppConfig):
    """Makes `config` an app, so that Django sets up what the whole project needs."""

    name = "config"

    def ready(self) -> None:
        """Send warnings to the JSON log if there is one, set SQLite up, and create the Celery app."""
        if settings.JSON_LOGS:
            logging.captureWarnings(True)
        connection_created.connect(wait_evenly)
        # Not in the package's __init__, since `gridreview assess` must load neither Celery nor Django.
        import config.celery  # noqa: F401
