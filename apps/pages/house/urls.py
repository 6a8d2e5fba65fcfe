"""The addresses of the form for a house or small business."""

from django.urls import path

from apps.pages.house import views

urlpatterns = [
    path("applications/new/house/", views.apply, name="apply-house"),
    path("applications/<int:pk>/copy/house/", views.apply, name="copy-house"),
    path("applications/<int:pk>/revise/house/", views.revise, name="revise-house"),
]
