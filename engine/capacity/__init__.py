"""The study of whether an installation fits the grid at 50 Hz, and how much would.

Start at `assessment`. `circuit` is the model that `grid_circuits` builds from a feed or a network, and
`load_flow` solves it. `baseline` holds the grid without the applicant, `effects` compares it with the grid
after the connection, and `rules` makes findings of that. `hosting` searches for the greatest power that fits.
"""
