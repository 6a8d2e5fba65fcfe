"""The addresses of the pages and downloads that belong to induced voltages alone."""

from django.urls import path

from apps.studies.interference import route_views, views

urlpatterns = [
    path("routes/<slug:field>/", route_views.read_route, name="read-route"),
    path("routes/<slug:field>/<slug:key>/", route_views.route_reading, name="route-reading"),
    path("applications/<int:pk>/sections.xlsx", views.section_table, name="section-table"),
    path("revisions/<int:pk>/study/", views.edit_study, name="edit-study"),
]
