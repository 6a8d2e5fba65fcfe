"""The addresses of the list of applications, its exports and batches, the dashboard and the conditions."""

from django.urls import path

from apps.pages.queue import batch_views, export, views

urlpatterns = [
    path("", views.home, name="home"),
    path("applications.xlsx", export.export, {"kind": "xlsx"}, name="export-xlsx"),
    path("applications.csv", export.export, {"kind": "csv"}, name="export-csv"),
    path("stale-marks/", views.stale_marks, name="stale-marks"),
    path("batches/new/", batch_views.confirm_batch, name="confirm-batch"),
    path("batches/assess/", batch_views.assess_for_batch, name="assess-for-batch"),
    path("batches/start/", batch_views.start_batch, name="start-batch"),
    path("batches/<int:pk>/", batch_views.batch_result, name="batch"),
    path("dashboard/", views.dashboard, name="dashboard"),
    path("conditions/", views.condition_texts, name="condition-texts"),
    path("conditions/new/", views.edit_condition_text, name="new-condition-text"),
    path("conditions/<int:pk>/", views.edit_condition_text, name="edit-condition-text"),
    path("conditions/<int:pk>/delete/", views.delete_condition_text, name="delete-condition-text"),
]
