"""The settings of an instance, its Celery app, and the `gridreview` command."""
