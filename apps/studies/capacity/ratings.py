"""The branches of a network whose loading cannot be judged."""

from typing import Self

import numpy as np
from pydantic import BaseModel

from apps.core.language import say
from engine import Network
from engine.capacity.face import branch_in_words

_MOST_NAMED = 5


class Unrated(BaseModel):
    """How many lines and transformers in service have no rating, and the labels of the first few."""

    count: int = 0
    labels: list[str] = []

    @property
    def names(self) -> list[str]:
        """Those few, in the reader's language."""
        return [say(branch_in_words(label)) for label in self.labels]

    @classmethod
    def of(cls, network: Network) -> Self:
        """Those of this network. One without a model at 50 Hz has none."""
        if network.mains is None:
            return cls()
        ratings = network.mains.branches
        lacks_a_rating = (ratings.rated_start == 0) & (ratings.rated_end == 0)
        rows = np.flatnonzero(lacks_a_rating & network.branches.in_service)
        return cls(count=len(rows), labels=[network.branches.label[row] for row in rows[:_MOST_NAMED]])
