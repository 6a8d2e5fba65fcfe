"""Loads Django for the tables that are made from the apps."""

import os

import django


def set_up_django() -> None:
    """With the tests' settings, whose temporary data folder leaves the developer's own alone."""
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tests.settings")
    django.setup()
