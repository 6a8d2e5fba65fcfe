"""An earlier release, unpacked beside the checkout, so that both can be measured in one run.

Times on a shared machine vary too much for a figure of another day to be a fair comparison.
"""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

RELEASE = "be1950f"
_CHECKOUT = Path(__file__).parent.parent
# What the installed command does. The tree's own packages come first on the path.
_COMMAND = """#!{python}
import sys
sys.path.insert(0, {folder!r})
from config.cli import main
sys.exit(main())
"""


@dataclass(frozen=True)
class Tree:
    """A copy of gridreview's source. It runs on the libraries that are installed for the checkout."""

    folder: Path
    command: Path  # its `gridreview`

    @property
    def environment(self) -> dict[str, str]:
        """The variables with which a process, and each that it starts, imports from this tree."""
        return {"PYTHONPATH": str(self.folder)}

    def output_of(self, *arguments: str) -> str:
        """Run Python with these arguments on this tree's packages, and return what it prints."""
        environment = os.environ | self.environment
        command = [sys.executable, *arguments]
        return subprocess.check_output(command, cwd=self.folder, env=environment, text=True)


CURRENT = Tree(_CHECKOUT, Path(sys.executable).with_name("gridreview"))


@contextmanager
def released() -> Iterator[Tree]:
    """Give the tree of `RELEASE` from the checkout's history, compiled as an installed package is."""
    archive = subprocess.check_output(["git", "archive", RELEASE], cwd=_CHECKOUT)
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
        command = Path(folder, "gridreview")
        command.write_text(_COMMAND.format(python=sys.executable, folder=folder))
        command.chmod(0o755)
        tree = Tree(Path(folder), command)
        tree.output_of("-m", "compileall", "-q", "apps", "config", "engine")
        yield tree
