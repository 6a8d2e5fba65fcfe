"""The app's configuration for Django."""

from django.apps import AppConfig


class ReviewsConfig(AppConfig):
    """Connects the signals of failed jobs to `apps.reviews.failures` when Django starts."""

    name = "apps.reviews"

    def ready(self) -> None:
        from apps.assessments.models import Assessment
        from apps.jobs.services import failed, postponed
        from apps.letters.models import Letter, Mailing
        from apps.reviews import failures

        failed.connect(failures.announce_assessment, sender=Assessment)
        failed.connect(failures.announce_letter, sender=Letter)
        postponed.connect(failures.announce_letter, sender=Letter)  # it waits for the signing certificate
        failed.connect(failures.announce_mailing, sender=Mailing)
