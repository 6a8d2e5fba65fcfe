"""How far a pipe's voltages lie below those of the brute force, on more random pipes than the tests take."""

import argparse

import numpy as np

from tests.properties.random_studies import pipe_length_km
from tests.support.every_fault import brute_force
from tests.support.pipe_studies import curves_of
from tests.support.random_pipes import random_pipe_study

FIGURES = ("The highest voltage to soil", "The voltage across a joint", "The curve of the short circuits")
TOLERANCE = 0.005
# Beyond this deviation the brute force itself may be too coarse, so it is run again with shorter cells.
DOUBTFUL = 0.003
FINER = 2.5
BESIDE_A_JOINT_KM = 2e-4  # a curve's places are rounded, so this near to a joint they tell no side


def lowest_deviations(document, curves, fineness):
    """Returns how far each of `FIGURES` lies above the brute force at the least, as a share."""
    km = pipe_length_km(document)
    searched = brute_force(document, cell_m=max(1, km) / fineness, element_m=max(2, 2.5 * km) / fineness)
    pairs = list(zip((curves.fault, curves.normal), searched, strict=True))
    highest = min(curve.worst_v / expected.volts.max() for curve, expected in pairs)
    across = np.concatenate([curve.across_joints_v / expected.across_joints_v for curve, expected in pairs])
    curve, expected = pairs[0]
    is_clear = (np.abs(np.subtract.outer(curve.km, curves.joints_km)) > BESIDE_A_JOINT_KM).all(axis=1)
    errors_v = curve.volts - np.interp(curve.km, expected.km, expected.volts)
    return highest - 1, across.min(initial=1) - 1, errors_v[is_clear].min() / expected.volts.max()


def deviations_of(seed):
    document = random_pipe_study(seed)
    curves = curves_of(document)
    highest, across, along = lowest_deviations(document, curves, fineness=1)
    if min(highest, across) < -DOUBTFUL:
        return lowest_deviations(document, curves, FINER)
    return highest, across, along


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=300)
    cases = parser.parse_args().cases
    deviations = np.array([deviations_of(seed) for seed in range(cases)])
    for figure, shares in zip(FIGURES, deviations.T, strict=True):
        too_low = (shares < -TOLERANCE).sum()
        print(
            f"{figure}: {too_low} of {cases} are more than {TOLERANCE:.1%} low. "
            f"The lowest is {shares.min():.2%}, with seed {shares.argmin()}."
        )


if __name__ == "__main__":
    main()
