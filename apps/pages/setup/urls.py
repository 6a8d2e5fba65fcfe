from django.urls import path

from apps.pages.setup import point_page, views

urlpatterns = [
    path("points/new/", point_page.edit_point, name="new-point"),
    path("points/<int:pk>/", point_page.edit_point, name="edit-point"),
    path("setup/", views.setup, name="setup"),
    path("setup/test-mail/", views.send_test_mail, name="send-test-mail"),
    path("setup/points/", views.points, name="setup-points"),
]
