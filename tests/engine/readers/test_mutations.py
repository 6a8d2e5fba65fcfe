"""A quick, repeatable stand-in for the fuzzer, on the same samples."""

import random
import re

import pytest

from benchmarks.fuzz_readers import READERS, check, samples

WORDS = [
    *(b"", b"-1", b"0", b"1e999", b"1e308", b"1e-320", b"NaN", b"null", b"true", b"[]", b"{}", b'""'),
    *(b"9" * 400, b"\\ud800", b"\0", b"\xff", b'"', b"\n", b",", b";", b".", b"<a>", b"sum", "²".encode()),
]


def mutated(data, chance):
    """Returns the data with one or two words or signs replaced, by one of `WORDS` or a piece of the data."""
    for _ in range(chance.randint(1, 2)):
        start, end = chance.choice([each.span() for each in re.finditer(rb"[\w.]+|\W", data)])
        other = chance.randrange(len(data))
        data = data[:start] + chance.choice([*WORDS, data[other : other + 20]]) + data[end:]
    return data


@pytest.mark.parametrize("reader", READERS)
def test_a_mutated_file_is_read_or_refused(reader):
    chance = random.Random(reader)
    seeds = samples(reader)
    assert all(check(reader, seed) for seed in seeds)
    were_read = [check(reader, mutated(chance.choice(seeds), chance)) for _ in range(100)]
    assert any(were_read)
    assert not all(were_read)
