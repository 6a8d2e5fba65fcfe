"""The addresses of the form for a house or small business."""

from django.urls import path

from apps.pages.apply import views

urlpatterns = [
    path("applications/new/house/", views.apply, name="apply-house"),
]
