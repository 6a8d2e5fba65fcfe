"""The addresses of an application's page, of each step on it, and of its downloads."""

from django.urls import path

from apps.pages.application import preview_views, step_views, views
from apps.pages.application.steps import STEPS
from apps.studies.lookup import all_studies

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
    path("applications/<int:pk>/preview/", preview_views.preview, name="preview"),
    path("applications/<int:pk>/preview/<slug:key>/", preview_views.previewed, name="previewed"),
    path("applications/<int:pk>/proposal.pdf", preview_views.preview_proposal, name="preview-proposal"),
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
    *(
        path(
            f"applications/<int:pk>/{study.download_prefix}{name}.json",
            views.document,
            {"kind": study.kind, "name": name},
            name=f"{study.download_prefix}{name}",
        )
        for study in all_studies()
        for name in ("case", "report")
    ),
]
