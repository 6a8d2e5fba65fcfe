"""The limits that hold for one case."""

from collections.abc import Iterable, Mapping

from engine.case.limits import LimitOverride, describe_limit
from engine.wording import Phrase, phrase


class LimitsInForce:
    """A rulebook's limits with the operator's overrides.

    `used` records each limit that was read, in that order, so that the report can list those it rests on.
    """

    def __init__(self, usual: Mapping[str, float], overrides: Iterable[LimitOverride]) -> None:
        self.usual = usual
        self.overrides = {override.limit: override for override in overrides}
        self.used: dict[str, float] = {}

    def __getitem__(self, name: str) -> float:
        """Returns the operator's value of a limit, or else the rulebook's, and records it as used."""
        self.used[name] = self.overrides[name].value if name in self.overrides else self.usual[name]
        return self.used[name]

    def notes_on(self, names: Iterable[str]) -> list[Phrase]:
        """Returns a sentence, with the reason, for each of these limits that the operator has set."""
        wanted = set(names)
        return [
            phrase(
                "Set by the operator in place of {usual}. {limit}. Reason: {reason}",
                usual=self.usual[name],
                limit=describe_limit(name, override.value),
                reason=override.reason,
            )
            for name, override in self.overrides.items()
            if name in wanted and name in self.usual
        ]
