from django.urls import path

from apps.studies.interference import views

urlpatterns = [path("routes/<slug:field>/", views.read_route, name="read-route")]
