"""Equipment as an electrical circuit, and the extremes of that circuit over its operating states.

Read it in this order:

- `elements` has the impedance of each kind of equipment, and `switching` the positions that it can take.
- `tree` is the circuit itself, and `build` makes one from the equipment of a case.
- `workshop` builds the variants of one site, and `memo` keeps what they have in common.
- `worst_case` finds the state of greatest admittance at one frequency, with `clouds` and `outline`.
- `envelope` finds the extremes at many frequencies, with `blocks`, `bracketing`, `reach` and `rim`.
- `feed` finds how an installation changes the signal level.
- `unbalanced` adds equipment between two phases.

All values are per unit of 1 MVA, so an admittance is the MVA that it draws at the nominal voltage.
"""
