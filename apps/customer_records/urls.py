"""The addresses of the list of customers, and of its import."""

from django.urls import path

from apps.customer_records import export_views, views

urlpatterns = [
    path("customers/", views.customers, name="customers"),
    path("customers/<int:pk>/", views.customer, name="customer"),
    path("customers/<int:pk>/export/", export_views.export, name="export-customer"),
    path("customers/<int:pk>/erase/", views.erase, name="erase-customer"),
    path("customers/import/", views.upload, name="import-customers"),
    path("customers/import/<int:pk>/", views.preview, name="import-preview"),
    path("customers/import/template.xlsx", views.template, name="import-template"),
]
