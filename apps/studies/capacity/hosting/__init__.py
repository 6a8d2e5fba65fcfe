"""Hosting capacity: what could still be connected, as a map of a network and for one point."""
