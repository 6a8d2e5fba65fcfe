"""Ripple control: does an installation absorb or disturb the signal? Start with `entry.py`."""
