from django.urls import path

from apps.accounts import demo_views, entry_urls, invitation_views, own_views, views

urlpatterns = [
    *entry_urls.urlpatterns,
    path("demo/sign-in/", demo_views.sign_in, name="demo-sign-in"),
    path("account/", own_views.account, name="account"),
    path("language/", own_views.set_language, name="set-language"),
    path("team/", invitation_views.team, name="team"),
    path("team/invitations/<int:pk>/cancel/", invitation_views.cancel_invitation, name="cancel-invitation"),
    path("invitations/<str:key>/", invitation_views.accept_invitation, name="accept-invitation"),
    path("users/", views.users, name="users"),
    path("users/invite/", invitation_views.invite_staff, name="invite-staff"),
    path(
        "users/invitations/<int:pk>/cancel/",
        invitation_views.cancel_staff_invitation,
        name="cancel-staff-invitation",
    ),
    path("users/new/", views.edit_user, name="new-user"),
    path("users/<int:pk>/", views.edit_user, name="edit-user"),
    path("companies/new/", views.edit_company, name="new-company"),
    path("companies/<int:pk>/", views.edit_company, name="edit-company"),
    path("companies/<int:pk>/admit/", views.admit, name="admit-company"),
    path("rules/", views.policy, name="policy"),
]
