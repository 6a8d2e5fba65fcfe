"""The list of applications with its filters and export, the dashboard, and the standard conditions."""
