from django.urls import include, path

from apps.studies import views
from apps.studies.lookup import all_studies

urlpatterns = [
    path("equipment/<slug:kind>/<slug:parent>/<int:depth>/", views.new_element, name="new-element"),
    *(path("", include(study.urls)) for study in all_studies() if study.urls),
]
