from django.urls import include, path

urlpatterns = [
    # Django tries them in this order, so those that are asked for most come first.
    path("", include("apps.pages.queue.urls")),
    path("", include("apps.pages.application.urls")),
    path("", include("apps.studies.urls")),
    path("", include("apps.api.urls")),  # after the studies, since it answers all that is left below /api/
    path("", include("apps.accounts.urls")),
    path("", include("apps.downloads.urls")),
    path("", include("apps.grid.urls")),
    path("", include("apps.devices.urls")),
    path("", include("apps.installations.urls")),
    path("", include("apps.networks.urls")),
    path("", include("apps.letters.urls")),
    path("", include("apps.pages.apply.urls")),
    path("", include("apps.pages.house.urls")),
    path("", include("apps.pages.setup.urls")),
    path("", include("apps.customer_records.urls")),
    path("", include("apps.webhooks.urls")),
    path("", include("apps.operations.urls")),
]
