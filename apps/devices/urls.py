"""The addresses of the list of device types, and of its import."""

from django.urls import path

from apps.devices import export_views, views

urlpatterns = [
    path("device-types/", views.device_types, name="device-types"),
    path("device-types/new/", views.edit, name="new-device-type"),
    path("device-types/<int:pk>/", views.edit, name="edit-device-type"),
    path("device-types/<int:pk>/delete/", views.delete, name="delete-device-type"),
    path("device-types/accept/", views.accept, name="accept-device-types"),
    path("device-types/withdraw/", views.withdraw, name="withdraw-device-types"),
    path("device-types/export.xlsx", export_views.export, name="export-device-types"),
    path("device-types/import/", views.upload, name="import-device-types"),
    path("device-types/import/<int:pk>/", views.preview, name="preview-device-types"),
    path("device-types/import/template.xlsx", views.template, name="device-types-template"),
]
