"""How the ripple signal spreads through a whole network. Each module builds on those before it:

- `switching`, `topology`: which nodes and branches a switching state leaves.
- `equations`: their nodal equations. `solution` solves them at one frequency.
- `core`, `elimination_order`, `elimination`: a solver for any such equations at many frequencies.
- `plain_lines`, `feeders`, `feeder_layout`, `feeder_model`, `feeder_block`: a quicker way through trees and
  chains of lines. `reduction` takes those out of the equations, and `sweeps` solves what is left.
- `plant`, `neighbours`, `combinations`: the states that installations and stepped shunts can take.
- `variation`: a solution with the neighbours in those states. `situations` makes one for each switching state
  and load.
- `equivalent`, `viewpoint`: what an applicant's installation does to the level at every bus.
- `band`, `connectable`, `layout`, `survey`: the limits, the room for capacitors, and the network's overview.

Values are per unit of 1 MVA and of each bus's nominal voltage, unless a name gives a unit.
"""
