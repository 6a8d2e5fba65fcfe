"""The signal's level at every bus of an area's network."""
