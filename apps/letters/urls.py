"""The addresses of the letterhead, of a letter's PDF, and of the page that verifies a letter."""

from django.urls import path

from apps.letters import views

urlpatterns = [
    path("letterhead/", views.letterhead, name="letterhead"),
    path("letters/<int:pk>/", views.download, name="letter"),
    path("verify/<slug:code>/", views.verify, name="verify"),
]
