"""Playing the stories, while the site already answers."""

import logging
import time
from datetime import date, datetime, timedelta
from datetime import time as time_of_day

from django.db import Error as DatabaseError
from django.db import IntegrityError, transaction
from django.utils import timezone

from apps.core.language import speaking
from apps.core.locks import hold
from apps.demo import late_letters, past, progress
from apps.demo.cast import add_cast
from apps.demo.device_types import add_device_types
from apps.demo.grid import add_grid
from apps.demo.steps import submit
from apps.demo.stories import STORIES
from apps.letters.pdf import check_libraries

logger = logging.getLogger(__name__)

_FIRST_DAYS_AGO = 190  # before the first story
_FRIDAY = 4
_OPENING = time_of_day(7, 40)
_BETWEEN_SUBMISSIONS = timedelta(minutes=7)
_AFTERNOON = time_of_day(12, 50)
_BETWEEN_STEPS = timedelta(minutes=35)


def fill(*, pause_seconds: float = 0) -> None:
    """Play the stories that remain, and write their letters.

    The pause after each story lets visitors write to a SQLite database too.
    """
    check_libraries()  # importing them takes seconds, for which no story should hold the database
    while play_next():
        time.sleep(pause_seconds)
    for letter in list(late_letters.waiting()):
        late_letters.write(letter)


def is_unfinished() -> bool:
    """Whether `fill` has anything to do."""
    return progress.unfinished() is not None or late_letters.waiting().exists()


@transaction.atomic
def play_next() -> bool:
    """Play the first remaining story, and return False if there is none.

    A story arrives whole or not at all, so the filling can be stopped at any moment and taken up again.
    """
    hold("the demo's stories")
    state = progress.unfinished()
    if state is None:
        return False
    customer = state.remaining[0]
    try:
        with speaking("en"):
            if state.played == 0:
                _set_the_stage(state.today)
            _play(customer, state.today)
    except Exception as error:
        if isinstance(error, DatabaseError) and not isinstance(error, IntegrityError):
            raise  # the next try may succeed
        # A visitor may have changed a rule or closed a point. That costs this story, and not the rest.
        logger.warning("The demo leaves out the application of %s: %r", customer, error)
    progress.strike_first(state)
    return True


@transaction.atomic
def _set_the_stage(today: date) -> None:
    """Add the people, the grid and the device types that the stories need."""
    with past.at(_moment(today - timedelta(days=_FIRST_DAYS_AGO), _OPENING)):
        add_device_types(now=timezone.now())
    add_cast(yesterday=_moment(today - timedelta(days=1), _AFTERNOON))
    add_grid(_moment(today - timedelta(days=_FIRST_DAYS_AGO), _AFTERNOON))


@transaction.atomic
def _play(customer: str, today: date) -> None:
    number, story = next((number, each) for number, each in enumerate(STORIES) if each.customer == customer)
    first_day = today - timedelta(days=story.days_ago)
    with past.at(_moment(first_day, _OPENING) + number * _BETWEEN_SUBMISSIONS):
        application = submit(story, house_number=number + 1)
    for position, (day, step) in enumerate(story.steps.items()):
        with past.at(_moment(first_day + timedelta(days=day), _AFTERNOON) + position * _BETWEEN_STEPS):
            application.refresh_from_db()
            step(application)
            if day == max(story.steps):
                late_letters.put_off_letter_of(application)


def _moment(day: date, hour: time_of_day) -> datetime:
    """This hour of the day, or of the Friday before it if that is at a weekend."""
    workday = day - timedelta(days=max(day.weekday() - _FRIDAY, 0))
    return timezone.make_aware(datetime.combine(workday, hour))
