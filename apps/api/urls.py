"""The API's routes, and the addresses of its pages."""

from django.urls import include, path, re_path
from drf_spectacular.views import SpectacularAPIView
from rest_framework.routers import SimpleRouter

from apps.accounts.access import PROGRAMS, allow
from apps.api import applications, feed, master_data, networks, pages, parties, problems, results

router = SimpleRouter()
for prefix, name, resource in (
    ("applications", "application", applications.Applications),
    ("assessments", "assessment", results.Assessments),
    ("attachments", "attachment", results.Attachments),
    ("calculations", "calculation", results.Calculations),
    ("changed-plants", "changed-plant", results.ChangedPlants),
    ("companies", "company", master_data.Companies),
    ("connection-points", "point", master_data.ConnectionPoints),
    ("customers", "customer", parties.Customers),
    ("device-types", "device-type", master_data.DeviceTypes),
    ("engineers", "engineer", master_data.Engineers),
    ("events", "event", feed.Events),
    ("installations", "installation", parties.Installations),
    ("letters", "letter", results.Letters),
    ("networks", "network", networks.Networks),
    ("supply-areas", "area", master_data.SupplyAreas),
):
    router.register(prefix, resource, f"api-{name}")

urlpatterns = [
    path("tokens/", pages.tokens, name="tokens"),
    path("tokens/<int:pk>/revoke/", pages.revoke, name="revoke-token"),
    path("api/v1/docs/", pages.docs, name="api-docs"),
    path("api/v1/schema/", allow(PROGRAMS)(SpectacularAPIView.as_view()), name="api-schema"),
    path("api/v1/", include(router.urls)),
    re_path(r"^api/", allow(PROGRAMS)(problems.no_such_route), name="api-unknown"),
]
