"""Customers: the people and firms whose installations are reviewed."""
