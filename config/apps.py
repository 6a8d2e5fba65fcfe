import logging

from django.apps import AppConfig
from django.conf import settings


class ProjectConfig(AppConfig):
    name = "config"

    def ready(self) -> None:
        if settings.JSON_LOGS:
            logging.captureWarnings(True)
        # Not in the package's __init__, since `gridreview assess` must load neither Celery nor Django.
        import config.celery  # noqa: F401
