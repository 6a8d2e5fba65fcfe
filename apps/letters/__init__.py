"""The letter of each decision: its text, its PDF and seal, its mailing, and the page that verifies it."""
