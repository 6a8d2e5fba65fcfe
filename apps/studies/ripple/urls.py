"""The addresses of the pages and downloads that belong to ripple control alone."""

from django.urls import path

from apps.studies.ripple.levels import downloads, large_maps
from apps.studies.ripple.levels import views as levels
from apps.studies.ripple.what_if import views as what_if

urlpatterns = [
    path("assessments/<int:pk>/what-if/", what_if.what_if, name="what-if"),
    path("assessments/<int:pk>/what-if/<int:trial_pk>/", what_if.what_if, name="what-if-further"),
    path("trials/<int:pk>/", what_if.trial, name="trial"),
    path("areas/<int:pk>/network/", levels.network, name="network"),
    path("areas/<int:pk>/network/bus/", levels.bus, name="network-bus"),
    path("areas/<int:pk>/network/levels.xlsx", downloads.level_table, name="network-levels"),
    path("applications/<int:pk>/buses.xlsx", downloads.bus_table, name="bus-table"),
    path("applications/<int:pk>/map/<int:frequency>/", large_maps.assessment_map, name="assessment-map"),
]
