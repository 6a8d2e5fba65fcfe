"""The one way in which each language writes a date: on pages, in forms, mails and letters."""
