from django.urls import path

from apps.webhooks import views

urlpatterns = [
    path("webhooks/", views.webhooks, name="webhooks"),
    path("webhooks/new/", views.edit_target, name="new-webhook"),
    path("webhooks/<int:pk>/", views.edit_target, name="edit-webhook"),
    path("webhooks/deliveries/<int:pk>/again/", views.send_again, name="send-webhook-again"),
]
