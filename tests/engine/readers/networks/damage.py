"""Network files with one wrong byte."""

import random

from engine import CaseError, read_network


def count_refusals(original, seed):
    """Returns how many of 400 damaged copies are refused. Each of the others must be read, with buses."""
    rng = random.Random(seed)
    refused = 0
    for _ in range(400):
        data = bytearray(original)
        data[rng.randrange(len(data))] = rng.choice(b'0-.,;"[]e \n\xff')
        try:
            assert read_network(bytes(data)).buses.id
        except CaseError:
            refused += 1
    return refused
