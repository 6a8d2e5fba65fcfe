"""The study of induced voltages: what a power line or a railway induces in a telecom line or a pipeline.

The calculation follows SfB TE 1 (2024), and limits and protection follow SfB TE 3 (2005). A clause or an
equation that is cited without its source is in TE 1. Read the modules in this order:

1. `assessment` has the steps from a case to its report.
2. `exposure` lays one source against the target, and gives their coupling in volts for each kA.
3. `voltages` applies the currents, and `induction` holds the results for a whole case.
4. `pipe` turns the EMF along a pipeline into its voltage to soil, if the case has the pipe's data.
5. `findings` applies the `rules`, and `remedies` has the measures against too high a voltage.

The case and the report call a short circuit a "fault". In the code a `Fault` is bad input.
"""
