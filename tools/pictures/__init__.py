"""The pictures of docs/problems.md. `python -m tools.pictures` draws them again.

`examples` has the engine calculate the figures, `problems` draws them, and `canvas` writes the SVG.
"""
