"""The administrator's tasks. The state of each is read from the instance, and nobody ticks one off."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal

from django.conf import settings
from django.utils.translation import gettext as _

from apps.accounts.models import Role
from apps.accounts.selectors import active, open_staff_invitations, waiting_companies
from apps.core.mail import mail_leaves_the_machine
from apps.grid.models import ConnectionPoint, SupplyArea
from apps.letters.models import Letterhead
from apps.pages.setup.mail_check import held_up_mail, last_test
from apps.pages.setup.points import incomplete_points

_MOST_POINTS_SHOWN = 3


@dataclass(frozen=True)
class State:
    """How far a task is, as its badge shows it."""

    label: str
    tone: Literal["pass", "review", "fail", ""]

    @property
    def is_done(self) -> bool:
        return self.tone == "pass"


@dataclass(frozen=True)
class Task:
    """One item of the list. `pages/setup/tasks/<name>.html` shows its `facts`."""

    name: str
    title: str
    state: State
    facts: dict[str, Any]

    @property
    def template(self) -> str:
        return f"pages/setup/tasks/{self.name}.html"


def all_tasks(*, now: datetime) -> list[Task]:
    """The tasks, in the order in which they are best done."""
    return [_letterhead(), _mail(), _area(), _points(), _engineers(now), _companies()]


def _done_if(is_done: bool) -> State:
    return State(_("Done"), "pass") if is_done else State(_("To do"), "review")


def _letterhead() -> Task:
    letterhead = Letterhead.objects.defer("logo_png").first()
    return Task("letterhead", _("Letterhead"), _done_if(letterhead is not None), {"letterhead": letterhead})


def _mail() -> Task:
    test = last_test()
    held_up = held_up_mail()
    if not mail_leaves_the_machine():
        state = _done_if(False)
    elif held_up or (test and test.error):
        state = State(_("Does not work"), "fail")
    elif test is None:
        state = State(_("Not tested"), "review")
    else:
        state = _done_if(True)
    facts = {
        "test": test,
        "held_up": held_up,
        "folder": getattr(settings, "EMAIL_FILE_PATH", ""),
        "server": f"{settings.EMAIL_HOST}:{settings.EMAIL_PORT}",
        "sender": settings.DEFAULT_FROM_EMAIL,
    }
    return Task("mail", _("Mail"), state, facts)


def _area() -> Task:
    count = SupplyArea.objects.count()
    return Task("area", _("Supply area"), _done_if(count > 0), {"count": count})


def _points() -> Task:
    has_area = SupplyArea.objects.exists()
    count = ConnectionPoint.objects.filter(is_open=True).count()
    incomplete = incomplete_points()
    if not has_area:
        state = State(_("Needs an area first"), "")
    elif incomplete:
        state = State(_("Data lacking"), "review")
    else:
        state = _done_if(count > 0)
    facts = {
        "has_area": has_area,
        "count": count,
        "incomplete_count": len(incomplete),
        "shown": incomplete[:_MOST_POINTS_SHOWN],
    }
    return Task("points", _("Connection points"), state, facts)


def _engineers(now: datetime) -> Task:
    count = active(Role.ENGINEER).count()
    invitations = list(open_staff_invitations(now=now).filter(role=Role.ENGINEER))
    state = State(_("Invited"), "review") if invitations and not count else _done_if(count > 0)
    return Task("engineers", _("Engineers"), state, {"count": count, "invitations": invitations})


def _companies() -> Task:
    waiting = list(waiting_companies())
    state = _done_if(False) if waiting else State(_("None waits"), "pass")
    return Task("companies", _("Companies that wait"), state, {"waiting": waiting})
