from django.urls import path

from apps.reviews import study_views, views, what_if_views

urlpatterns = [
    path("", views.home, name="home"),
    path("applications/new/", views.apply, name="apply"),
    path("applications/<int:pk>/", views.application, name="application"),
    path("applications/<int:pk>/copy/", views.apply, name="copy-application"),
    path("applications/<int:pk>/progress/", views.progress, name="progress"),
    path("applications/<int:pk>/decide/", views.decide, name="decide"),
    path("applications/<int:pk>/assess/", views.assess_again, name="assess-again"),
    path("applications/<int:pk>/retry/", views.retry, name="retry"),
    path(
        "applications/<int:pk>/remedy/<int:assessment_id>/<slug:kind>/",
        views.apply_remedy,
        name="apply-remedy",
    ),
    path("assessments/<int:pk>/what-if/", what_if_views.what_if, name="what-if"),
    path("assessments/<int:pk>/what-if/<int:trial_pk>/", what_if_views.what_if, name="what-if-further"),
    path("trials/<int:pk>/", what_if_views.trial, name="trial"),
    path("applications/<int:pk>/case.json", views.document, {"name": "case"}, name="case"),
    path("applications/<int:pk>/report.json", views.document, {"name": "report"}, name="report"),
    path(
        "applications/<int:pk>/interference-case.json",
        views.document,
        {"name": "interference_case"},
        name="interference-case",
    ),
    path(
        "applications/<int:pk>/interference-report.json",
        views.document,
        {"name": "interference_report"},
        name="interference-report",
    ),
    path("applications/<int:pk>/sections.xlsx", study_views.section_table, name="section-table"),
    path("applications/<int:pk>/buses.xlsx", study_views.bus_table, name="bus-table"),
    path("revisions/<int:pk>/study/", study_views.edit_study, name="edit-study"),
]
