from django.urls import path

from apps.networks import level_views, views

urlpatterns = [
    path("areas/<int:pk>/network/", level_views.network, name="network"),
    path("areas/<int:pk>/network/versions/", views.versions, name="network-versions"),
    path("areas/<int:pk>/network/bus/", level_views.bus, name="network-bus"),
    path("areas/<int:pk>/network/levels.xlsx", level_views.level_table, name="network-levels"),
    path("network-versions/<int:pk>/", views.version, name="network-version"),
    path("network-versions/template.xlsx", views.template, name="network-template"),
    path("points/<int:pk>/detach/", level_views.detach, name="detach-point"),
]
