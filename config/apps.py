from django.apps import AppConfig


class ProjectConfig(AppConfig):
    name = "config"

    def ready(self) -> None:
        # Not in the package's __init__, since `gridreview assess` must load neither Celery nor Django.
        import config.celery  # noqa: F401
