from django.apps import AppConfig


class WebhooksConfig(AppConfig):
    name = "apps.webhooks"

    def ready(self) -> None:
        from apps.applications.timeline import recorded
        from apps.webhooks.services import write_to_outbox

        recorded.connect(write_to_outbox)
