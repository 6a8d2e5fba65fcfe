"""The case of a capacity study: whether an installation fits the grid at 50 Hz."""
