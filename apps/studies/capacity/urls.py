"""The addresses of the capacity study's own pages."""

from django.urls import include, path

from apps.studies.capacity.operator import plant_views, settings_views, site_views

urlpatterns = [
    path("areas/<int:pk>/capacity/", settings_views.area_settings, name="capacity-settings"),
    path("areas/<int:pk>/capacity/off/", settings_views.turn_off, name="capacity-off"),
    path("areas/<int:pk>/capacity/plants/", plant_views.plants, name="capacity-plants"),
    path("areas/<int:pk>/capacity/sites/", site_views.site_list, name="capacity-sites"),
    path("areas/<int:pk>/capacity/sites/<int:site_pk>/", site_views.site, name="capacity-site"),
    path("points/<int:pk>/capacity/", settings_views.point_settings, name="capacity-point"),
    path("points/<int:pk>/capacity/take-back/", plant_views.take_back, name="capacity-take-back"),
    path("plants/<int:pk>/capacity/", plant_views.plant, name="capacity-plant"),
    path("plants/<int:pk>/capacity/removal/", plant_views.removal, name="capacity-removal"),
    path("", include("apps.studies.capacity.hosting.urls")),
]
