from django.urls import include, path

urlpatterns = [
    path("", include("apps.accounts.urls")),
    path("", include("apps.grid.urls")),
    path("", include("apps.installations.urls")),
    path("", include("apps.interference.urls")),
    path("", include("apps.networks.urls")),
    path("", include("apps.letters.urls")),
    path("", include("apps.reviews.urls")),
    path("", include("apps.portal.urls")),
    path("", include("apps.desk.urls")),
    path("", include("apps.registry.urls")),
    path("", include("apps.webhooks.urls")),
    path("", include("apps.api.urls")),
    path("", include("apps.operations.urls")),
]
