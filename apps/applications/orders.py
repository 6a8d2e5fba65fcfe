"""What the downloads that belong to one application share."""

from abc import ABC
from collections.abc import Collection
from dataclasses import dataclass

from apps.accounts.models import User
from apps.applications.models import Application
from apps.applications.selectors import applications_for
from apps.downloads.orders import Order


@dataclass(frozen=True)
class ApplicationOrder(Order, ABC):
    """An order whose result only those may have who may see the application."""

    application_id: int

    def is_allowed_for(self, user: User) -> bool:
        return super().is_allowed_for(user) and applications_for(user).filter(pk=self.application_id).exists()

    def may_be_about(self, application_ids: Collection[int]) -> bool:
        return self.application_id in application_ids

    def application(self) -> Application:
        """The application as it stands now."""
        return Application.objects.get(pk=self.application_id)
