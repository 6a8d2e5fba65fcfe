from django.urls import path

from apps.pages.application import step_views, study_views, views, what_if_views
from apps.pages.application.steps import STEPS

urlpatterns = [
    path("applications/<int:pk>/", views.application, name="application"),
    path("applications/<int:pk>/progress/", views.progress, name="progress"),
    *(
        path(
            f"applications/<int:pk>/{name.replace('_', '-')}/",
            step_views.take_step,
            {"name": name},
            name=name,
        )
        for name in STEPS
    ),
    path("applications/<int:pk>/preview/", step_views.preview, name="preview"),
    path("applications/<int:pk>/proposal.pdf", step_views.preview_proposal, name="preview-proposal"),
    path("applications/<int:pk>/assess/", step_views.assess_again, name="assess-again"),
    path("applications/<int:pk>/retry/", step_views.retry, name="retry"),
    path(
        "applications/<int:pk>/remedy/<int:assessment_id>/<slug:kind>/",
        step_views.apply_remedy,
        name="apply-remedy",
    ),
    path(
        "applications/<int:pk>/condition/<int:assessment_id>/<slug:kind>/",
        step_views.make_condition,
        name="make-condition",
    ),
    path("applications/<int:pk>/condition/drop/", step_views.drop_condition, name="drop-condition"),
    path("attachments/<int:pk>/", views.attachment, name="attachment"),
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
