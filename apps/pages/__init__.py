"""What a person opens to apply and to review: the form, an application's page, and the list.

These packages have no tables. They read through the other apps' selectors, and take steps through their
services.
"""
