"""Networks of pandapower itself. They are kept apart from `exports`, since importing it takes seconds."""

import pickle
from functools import cache

import pandapower as pp


def empty_net():
    """Returns a fresh empty network. Unpickling one is several times quicker than creating or copying it."""
    return pickle.loads(_pickled_empty_net())


@cache
def _pickled_empty_net():
    return pickle.dumps(pp.create_empty_network())
