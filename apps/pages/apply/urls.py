"""The addresses of the application form, its drafts and its pre-checks."""

from django.urls import path

from apps.pages.apply import draft_views, views

urlpatterns = [
    path("applications/new/", views.apply, name="apply"),
    path("applications/<int:pk>/copy/", views.apply, name="copy-application"),
    path("applications/<int:pk>/revise/", views.revise, name="revise"),
    path("drafts/save/", draft_views.save, name="save-draft"),
    path("drafts/files/", draft_views.files, name="draft-files"),
    path("drafts/<int:pk>/delete/", draft_views.delete, name="delete-draft"),
    path("prechecks/<int:pk>/", draft_views.precheck, name="precheck"),
]
