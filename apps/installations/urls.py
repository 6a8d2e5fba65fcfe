"""The address that draws the single-line diagram."""

from django.urls import path

from apps.installations import views

urlpatterns = [
    path("equipment/diagram/", views.draw, name="diagram"),
]
