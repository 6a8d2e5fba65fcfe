"""The app's label, which differs from the name of its package."""

from django.apps import AppConfig


class CustomerRecordsConfig(AppConfig):
    name = "apps.customer_records"
    label = "registry"  # databases and backups hold its table and its migrations under this label
