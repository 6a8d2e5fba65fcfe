"""The addresses of the pages on which a network is imported and put to use."""

from django.urls import path

from apps.networks import views

urlpatterns = [
    path("areas/<int:pk>/network/versions/", views.versions, name="network-versions"),
    path("network-versions/<int:pk>/", views.version, name="network-version"),
    path("network-versions/<int:pk>/plants/", views.plants, name="network-plants"),
    path("network-versions/<int:pk>/file/", views.stored_file, name="network-file"),
    path("network-versions/<int:pk>/buses/", views.bus_search, name="network-bus-search"),
    path("network-versions/template.xlsx", views.template, name="network-template"),
    path("points/<int:pk>/detach/", views.detach, name="detach-point"),
]
