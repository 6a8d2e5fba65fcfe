"""Induced voltages in cables and pipelines near a power line or railway. Start with `entry.py`."""
