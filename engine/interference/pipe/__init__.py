"""A pipeline's voltage to soil, for a case that has the pipe's data. The model is a derivation of ours.

The pipe is a lossy line: the EMF drives a current along the steel, which leaks through the coating.
docs/pipelines.md has the equations. Read the modules in this order:

1. `constants` has the pipe's impedance and admittance for each kilometre.
2. `emf` spreads the coupling over intervals of the pipe, and `ladder` turns that into voltages to soil.
3. `short_circuits` and `normal_operation` find the greatest voltage at each place, which is an `envelope`.
4. `induction` holds these for a whole case, and `curves` puts them into the report.
5. `guessed_inputs`, `guesses` and `doubts` say what keeps a voltage from passing.
6. `conditions` has what a letter must demand.
"""
