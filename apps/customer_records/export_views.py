"""The download of all that is stored about a customer."""

from dataclasses import dataclass

from django.db.models import Sum
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role, User
from apps.applications.models import Attachment
from apps.customer_records import privacy
from apps.customers.models import Customer
from apps.customers.selectors import customers_for
from apps.downloads.orders import File, Order
from apps.downloads.views import to_the_download

_MOST_QUICK_BYTES = 20_000_000  # of attachments


@dataclass(frozen=True)
class CustomerArchive(Order):
    """A customer's data, letters and attachments as a ZIP archive."""

    roles = (Role.ENGINEER,)

    customer_id: int

    def is_allowed_for(self, user: User) -> bool:
        return super().is_allowed_for(user) and customers_for(user).filter(pk=self.customer_id).exists()

    def is_large(self) -> bool:
        applications = privacy.applications_of(Customer.objects.get(pk=self.customer_id))
        attached = Attachment.objects.filter(application__in=applications)
        return bool(attached.aggregate(bytes=Sum("size", default=0))["bytes"] > _MOST_QUICK_BYTES)

    def prepare(self, user: User) -> File:
        archive = privacy.export(Customer.objects.get(pk=self.customer_id))
        return File(f"customer-{self.customer_id}.zip", archive)


@allow(*CustomerArchive.roles)
@require_GET
def export(request: SignedInRequest, pk: int) -> HttpResponse:
    """Have all that is stored about a customer packed for download."""
    customer = get_object_or_404(customers_for(request.user), pk=pk)
    title = _("Data of %(customer)s") % {"customer": customer.name}
    return to_the_download(request, CustomerArchive(pk), title=title, back_url=customer.get_absolute_url())
