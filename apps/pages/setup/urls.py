from django.urls import path

from apps.pages.setup import views

urlpatterns = [
    path("setup/", views.setup, name="setup"),
    path("setup/test-mail/", views.send_test_mail, name="send-test-mail"),
    path("setup/points/", views.points, name="setup-points"),
]
