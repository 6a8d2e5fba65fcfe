from django.urls import path

from apps.pages.setup import views

urlpatterns = [
    path("setup/", views.setup, name="setup"),
]
