from dataclasses import dataclass

from django.db.models import OuterRef, Q, QuerySet, Subquery

from apps.accounts.models import User
from apps.applications.models import Application
from apps.applications.selectors import applications_for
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
    letter = letters.pop() if letters and letters[-1].decision.assessment_id == assessment.pk else None
    mailing = letter.mailings.order_by("pk").last() if letter else None
    return Progress(assessment, letter, mailing, letters)


def application_list(user: User, *, show: str, search: str) -> QuerySet[Application]:
    latest = Assessment.objects.filter(revision__application=OuterRef("pk")).order_by("-pk")
    applications = applications_for(user)
    if show in ("open", "decided"):
        is_open = Q(status=Application.Status.SUBMITTED)
        applications = applications.filter(is_open if show == "open" else ~is_open)
    for word in search.split()[:8]:
        applications = applications.filter(
            Q(reference__icontains=word)
            | Q(installation__name__icontains=word)
            | Q(installation__customer__name__icontains=word)
        )
    return applications.annotate(
        verdict=Subquery(latest.values("verdict")[:1]), assessment_state=Subquery(latest.values("state")[:1])
    ).order_by("-pk")
