"""Each file of `oversized` is refused with its cause, by a process whose memory is capped."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.engine.readers import oversized

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces RLIMIT_AS")


@pytest.fixture(scope="module")
def capped():
    """One child reads all files, since its start takes longer than most refusals."""
    with subprocess.Popen(
        [sys.executable, "-m", oversized.__name__, "-"],
        cwd=Path(__file__).parents[3],
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},  # each thread would reserve address space
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    ) as child:
        yield child
        child.kill()


@pytest.mark.parametrize("name", oversized.FILES)
def test_a_file_past_a_limit_is_refused_within_the_memory_cap(capped, name):
    print(name, file=capped.stdin, flush=True)
    outcome = capped.stdout.readline()
    assert f"{name}: 'refused: " in outcome.replace('"', "'")
    _reader, cause, _make = oversized.FILES[name]
    assert cause in outcome
