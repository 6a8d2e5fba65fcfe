from django.urls import path

from apps.installations import views

urlpatterns = [
    path("equipment/<slug:kind>/<slug:parent>/<int:depth>/", views.new_element, name="new-element"),
    path("equipment/diagram/", views.draw, name="diagram"),
]
