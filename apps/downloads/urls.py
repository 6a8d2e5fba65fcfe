"""The addresses of what a worker prepares. Each user has keys of their own."""

from django.urls import path

from apps.downloads import views

urlpatterns = [
    path("downloads/<slug:key>/", views.page, name="download"),
    path("downloads/<slug:key>/state/", views.state, name="download-state"),
    path("downloads/<slug:key>/file/", views.file, name="download-file"),
]
