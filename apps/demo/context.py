from typing import Any

from django.http import HttpRequest

from apps.accounts.backends import is_demo
from apps.demo import progress


def filling(request: HttpRequest) -> dict[str, Any]:
    """Let the pages of a demo say that it is still being filled. The progress is read only if it is used."""
    return {"demo_progress": progress.unfinished if is_demo() else None}
