"""The addresses of the full editor, the receipt, drafts and pre-checks."""

from django.urls import path

from apps.pages.apply import draft_views, receipt, views

urlpatterns = [
    path("applications/new/", views.apply, name="apply"),
    path("applications/<int:pk>/copy/", views.apply, name="copy-application"),
    path("applications/<int:pk>/revise/", views.revise, name="revise"),
    path("applications/<int:pk>/receipt/", receipt.receipt, name="receipt"),
    path("drafts/save/", draft_views.save, name="save-draft"),
    path("drafts/files/", draft_views.files, name="draft-files"),
    path("drafts/<int:pk>/delete/", draft_views.delete, name="delete-draft"),
    path("prechecks/<int:pk>/", draft_views.precheck, name="precheck"),
]
