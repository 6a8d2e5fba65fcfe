"""The words for a drop or a rise that is none. Its value is then negative: the signal moves the other way."""

from engine.wording import Phrase, phrase, rounded

_NOISE_PCT = 1e-9  # what arithmetic leaves of a change of 0


def is_no_change(change_pct: float) -> bool:
    """Whether the signal does not move in the direction that this drop or rise measures."""
    return change_pct <= _NOISE_PCT


def stays_higher(drop_pct: float) -> list[Phrase]:
    """The sentence that explains a negative drop. There is none for a drop of 0."""
    if drop_pct >= -_NOISE_PCT:
        return []
    return [phrase("It stays at least {value} % higher.", value=rounded(-drop_pct))]


def stays_lower(rise_pct: float) -> list[Phrase]:
    """The sentence that explains a negative rise. There is none for a rise of 0."""
    if rise_pct >= -_NOISE_PCT:
        return []
    return [phrase("It stays at least {value} % lower.", value=rounded(-rise_pct))]
