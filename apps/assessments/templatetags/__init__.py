"""The template filters of this app."""
