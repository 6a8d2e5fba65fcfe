"""The addresses of the hosting capacity: its page, its download, and its route in the API."""

from django.urls import include, path
from rest_framework.routers import SimpleRouter

from apps.studies.capacity.hosting import api, views

router = SimpleRouter()
router.register("connection-points", api.PointHosting, "api-point")

urlpatterns = [
    path("areas/<int:pk>/hosting/", views.hosting_map, name="hosting-map"),
    path("areas/<int:pk>/hosting.xlsx", views.table, name="hosting-table"),
    path("api/v1/", include(router.urls)),
]
