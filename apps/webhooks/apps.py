from django.apps import AppConfig


class WebhooksConfig(AppConfig):
    """Connects the outbox to the events of applications, whose app does not know of webhooks."""

    name = "apps.webhooks"

    def ready(self) -> None:
        from apps.applications.timeline import recorded
        from apps.webhooks.services import write_to_outbox

        recorded.connect(write_to_outbox)
