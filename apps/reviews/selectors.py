from dataclasses import dataclass

from apps.applications.models import Application
from apps.assessments.models import Assessment, Calculation, ChangedPlant
from apps.assessments.selectors import chosen_plant, latest_assessment, standing_approval
from apps.jobs.models import Job
from apps.letters.models import Letter, Mailing
from apps.letters.selectors import letters_of


@dataclass(frozen=True)
class Progress:
    """The jobs of an application."""

    assessment: Assessment
    changed_plant: ChangedPlant | None  # the one that is chosen for the next decision
    letter: Letter | None
    mailing: Mailing | None
    earlier_letters: list[Letter]

    @property
    def jobs(self) -> list[Job]:
        jobs = (self.assessment, self.changed_plant, self.letter, self.mailing, *self.earlier_letters)
        return [job for job in jobs if job]

    @property
    def pending(self) -> bool:
        return any(job.pending for job in self.jobs)

    @property
    def stamp(self) -> str:
        """Changes whenever a page that shows these jobs would."""
        return "-".join(f"{job.pk}.{job.state}.{job.attempts}" for job in self.jobs)


def shown_calculation(application: Application, assessment: Assessment) -> Calculation:
    """Once a change is a condition, the page shows the plant that is approved, as the letter's annex does."""
    approval = None if application.is_open else standing_approval(application)
    return (approval and approval.changed_plant) or assessment


def progress_of(application: Application, *, brief: bool = True) -> Progress:
    assessment, letters = latest_assessment(application, brief=brief), letters_of(application)
    letter = letters.pop() if letters and (application.approval_stands or not application.is_open) else None
    mailing = letter.mailings.order_by("pk").last() if letter else None
    plant = chosen_plant(assessment, brief=brief) if application.is_open else None
    return Progress(assessment, plant, letter, mailing, letters)
