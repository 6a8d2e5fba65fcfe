"""The tables in the docs that are made from the code. `make docs` renews them.

A page marks such a table with the function that makes it. The function lives in `tools/tables`, takes no
arguments and returns Markdown:

    <!-- made by module.function -->
    <!-- end -->
"""

import re
from importlib import import_module
from pathlib import Path

PAGES = sorted((Path(__file__).parent.parent / "docs").rglob("*.md"))
_MADE_PART = re.compile(
    r"^(?P<start><!-- made by (?P<module>\w+)\.(?P<function>\w+) -->)\n.*?^<!-- end -->$",
    re.MULTILINE | re.DOTALL,
)


def renewed(page: str) -> str:
    """The page, with each of its marked tables made again."""
    return _MADE_PART.sub(_made_again, page)


def _made_again(part: re.Match[str]) -> str:
    make = getattr(import_module(f"tools.tables.{part['module']}"), part["function"])
    return f"{part['start']}\n\n{make().strip()}\n\n<!-- end -->"


if __name__ == "__main__":
    for path in PAGES:
        path.write_text(renewed(path.read_text(encoding="utf-8")), encoding="utf-8")
