"""The shape of a story, which is one invented application with all that happens to it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from apps.applications.models import Application
from apps.demo.cast import INSTALLER
from apps.demo.plants import Parts

Step = Callable[[Application], object]


@dataclass(frozen=True)
class Story:
    """An application, and the steps that follow it."""

    days_ago: int  # of its submission
    customer: str  # no two stories have the same
    site: str
    point: tuple[str, str] | None  # the names of the area and the point
    parts: Parts
    steps: Mapping[int, Step] = field(default_factory=dict)  # by their day, counted from the submission
    installer: str = INSTALLER
    language: str = "en"  # of its letter
