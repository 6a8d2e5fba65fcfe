"""The addresses of the capacity study's own pages."""

from django.urls import include, path

urlpatterns = [
    path("", include("apps.studies.capacity.hosting.urls")),
]
