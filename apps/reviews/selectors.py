from dataclasses import dataclass

from apps.applications.models import Application
from apps.assessments.models import Assessment
from apps.assessments.selectors import latest_assessment
from apps.jobs.models import Job
from apps.letters.models import Letter, Mailing
from apps.letters.selectors import letters_of


@dataclass(frozen=True)
class Progress:
    """The jobs of an application."""

    assessment: Assessment
    letter: Letter | None
    mailing: Mailing | None
    earlier_letters: list[Letter]

    @property
    def jobs(self) -> list[Job]:
        return [job for job in (self.assessment, self.letter, self.mailing, *self.earlier_letters) if job]

    @property
    def pending(self) -> bool:
        return any(job.pending for job in self.jobs)

    @property
    def stamp(self) -> str:
        """Changes whenever a page that shows these jobs would."""
        return "-".join(f"{job.pk}.{job.state}.{job.attempts}" for job in self.jobs)


def progress_of(application: Application, *, brief: bool = True) -> Progress:
    assessment, letters = latest_assessment(application, brief=brief), letters_of(application)
    letter = letters.pop() if letters and (application.approval_stands or not application.is_open) else None
    mailing = letter.mailings.order_by("pk").last() if letter else None
    return Progress(assessment, letter, mailing, letters)
