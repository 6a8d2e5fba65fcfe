"""The form in which an installer applies or revises, with its drafts and pre-checks."""
