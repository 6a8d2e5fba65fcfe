"""The addresses for importing a network. The pages of its levels belong to the study of ripple control."""

from django.urls import path

from apps.networks import views

urlpatterns = [
    path("areas/<int:pk>/network/versions/", views.versions, name="network-versions"),
    path("network-versions/<int:pk>/", views.version, name="network-version"),
    path("network-versions/template.xlsx", views.template, name="network-template"),
    path("points/<int:pk>/detach/", views.detach, name="detach-point"),
]
