"""Queries that span an application's assessments and letters. Nothing here writes."""

from dataclasses import dataclass

from django.db.models import QuerySet

from apps.applications.models import Application
from apps.assessments.models import Assessment, Calculation, ChangedPlant
from apps.assessments.selectors import chosen_plant, latest_assessment, standing_approval
from apps.jobs.models import Job
from apps.letters.models import Letter, Mailing
from apps.letters.selectors import latest_mailing, letters_of


@dataclass(frozen=True)
class Progress:
    """The background jobs of an application, which its page watches until they are done."""

    assessment: Assessment
    changed_plant: ChangedPlant | None  # the one that is chosen for the next decision
    letter: Letter | None  # the latest, unless the application is open again without a standing approval
    mailing: Mailing | None  # the latest of that letter
    earlier_letters: list[Letter]

    @property
    def jobs(self) -> list[Job]:
        """All of these jobs in one list."""
        jobs = (self.assessment, self.changed_plant, self.letter, self.mailing, *self.earlier_letters)
        return [job for job in jobs if job]

    @property
    def pending(self) -> bool:
        """Whether any of the jobs is still under way."""
        return any(job.pending for job in self.jobs)

    @property
    def stamp(self) -> str:
        """A text that changes whenever a page that shows these jobs would."""
        return "-".join(f"{job.pk}.{job.state}.{job.attempts}" for job in self.jobs)


def shown_calculation(application: Application, assessment: Assessment) -> Calculation:
    """The calculation that the application's page shows, which is usually the assessment.

    Once an approval has made a change its condition, it is that changed plant, as in the letter's annex.
    """
    approval = None if application.is_open else standing_approval(application)
    if approval and approval.changed_plant:
        return approval.changed_plant
    return assessment


def shown_with_result(application: Application) -> Calculation | None:
    """The calculation that the page shows, or None unless it is done. Its reports are left unread."""
    approval = None if application.is_open else standing_approval(application)
    shown: QuerySet[Calculation]
    if approval and approval.changed_plant_id:
        shown = ChangedPlant.objects.filter(pk=approval.changed_plant_id)
    else:
        shown = Assessment.objects.filter(pk=latest_assessment(application, brief=True).pk)
    return shown.filter(state=Job.State.DONE).defer("reports").first()


def progress_of(application: Application, *, brief: bool = True) -> Progress:
    """The application's jobs as they stand. With `brief`, their cases and reports are left unread."""
    assessment = latest_assessment(application, brief=brief)
    letters = letters_of(application)
    is_last_letter_current = application.approval_stands or not application.is_open
    letter = letters.pop() if letters and is_last_letter_current else None
    mailing = latest_mailing(letter) if letter else None
    plant = chosen_plant(assessment, brief=brief) if application.is_open else None
    return Progress(assessment, plant, letter, mailing, earlier_letters=letters)
