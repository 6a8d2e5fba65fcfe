from django.urls import path

from apps.accounts import entry_urls, own_views, views

urlpatterns = [
    *entry_urls.urlpatterns,
    path("account/", own_views.account, name="account"),
    path("language/", own_views.set_language, name="set-language"),
    path("team/", own_views.team, name="team"),
    path("team/invitations/<int:pk>/cancel/", own_views.cancel_invitation, name="cancel-invitation"),
    path("invitations/<str:key>/", own_views.accept_invitation, name="accept-invitation"),
    path("users/", views.users, name="users"),
    path("users/new/", views.edit_user, name="new-user"),
    path("users/<int:pk>/", views.edit_user, name="edit-user"),
    path("companies/new/", views.edit_company, name="new-company"),
    path("companies/<int:pk>/", views.edit_company, name="edit-company"),
    path("companies/<int:pk>/admit/", views.admit, name="admit-company"),
    path("rules/", views.policy, name="policy"),
]
