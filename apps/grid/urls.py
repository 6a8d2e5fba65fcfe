"""The addresses of supply areas and recordings."""

from django.urls import path

from apps.grid import recording_views, views

urlpatterns = [
    path("areas/", views.areas, name="areas"),
    path("areas/new/", views.edit_area, name="new-area"),
    path("areas/<int:pk>/", views.edit_area, name="edit-area"),
    path("points/<int:pk>/recordings/", recording_views.upload, name="upload-recording"),
    path("recordings/<int:pk>/", recording_views.recording, name="recording"),
    path("recordings/<int:pk>/adopt/", recording_views.adopt, name="adopt-recording"),
]
