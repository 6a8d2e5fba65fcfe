"""Keeps a letter from saying any sentence twice."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Passage:
    """What is left of an entry's sentences, with the numbers of the notes that hold the others."""

    sentences: list[str]
    note_numbers: list[int]


@dataclass
class Sentences:
    """Remembers what the letter has said so far, so its sections must be written in reading order."""

    said: set[str] = field(default_factory=set)
    note_count: int = 0

    def new(self, sentences: Iterable[str]) -> list[str]:
        """Return the sentences that have not been said yet, and count them as said from now on."""
        fresh = [each for each in dict.fromkeys(sentences) if each not in self.said]
        self.said.update(fresh)
        return fresh

    def with_notes(self, entries: Sequence[Sequence[str]]) -> tuple[list[Passage], dict[int, str]]:
        """A passage for each entry of a list, and the notes below it by their numbers.

        A sentence that several entries share becomes a note, since leaving it out of one of them would
        suggest that it does not hold there.
        """
        unsaid = [[each for each in dict.fromkeys(entry) if each not in self.said] for entry in entries]
        counts = Counter(each for entry in unsaid for each in entry)
        shared = [each for each, count in counts.items() if count > 1]
        numbers = {each: number for number, each in enumerate(shared, start=self.note_count + 1)}
        self.note_count += len(numbers)
        self.said.update(counts)
        passages = []
        for entry in unsaid:
            own = [each for each in entry if each not in numbers]
            note_numbers = [numbers[each] for each in entry if each in numbers]
            passages.append(Passage(own, note_numbers))
        notes = {number: each for each, number in numbers.items()}
        return passages, notes
