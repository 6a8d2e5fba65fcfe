"""The addresses of the list of applications, its exports, the dashboard and the standard conditions."""

from django.urls import path

from apps.pages.queue import views

urlpatterns = [
    path("", views.home, name="home"),
    path("applications.xlsx", views.export, {"kind": "xlsx"}, name="export-xlsx"),
    path("applications.csv", views.export, {"kind": "csv"}, name="export-csv"),
    path("dashboard/", views.dashboard, name="dashboard"),
    path("conditions/", views.condition_texts, name="condition-texts"),
    path("conditions/new/", views.edit_condition_text, name="new-condition-text"),
    path("conditions/<int:pk>/", views.edit_condition_text, name="edit-condition-text"),
    path("conditions/<int:pk>/delete/", views.delete_condition_text, name="delete-condition-text"),
]
