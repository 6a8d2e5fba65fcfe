"""The app's label, which differs from the name of its package, and its part in each decision."""

from django.apps import AppConfig


class CustomerRecordsConfig(AppConfig):
    name = "apps.customer_records"
    label = "registry"  # databases and backups hold its table and its migrations under this label

    def ready(self) -> None:
        from apps.customer_records.telling import refuse_while_untold
        from apps.reviews.services import deciding

        deciding.connect(refuse_while_untold)
