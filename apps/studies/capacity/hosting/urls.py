"""The addresses of the map of hosting capacity."""

from django.urls import URLPattern

urlpatterns: list[URLPattern] = []
