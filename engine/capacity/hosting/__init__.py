"""Hosting capacity: the greatest three-phase power at cos φ = 1 up to which no voltage or loading fails.

`room` tells how much of the room below the limits a load flow uses, `search` finds the power that uses all
of it at many nodes at once, and `buses` takes the least over the switching states.
"""
