"""What a token may know of a customer or site that it meets in an application.

The operator can submit for a company on records that are its own, or even another company's. That company
then sees the name and address in the application, and nothing else of the record.
"""

from django.db.models import Q

from apps.accounts.models import User
from apps.customers.models import Customer
from apps.installations.models import Installation


def knows_id_of(user: User, row: Customer | Installation) -> bool:
    """Whether the user may learn the id of this customer or site.

    An id would tell a company that a competitor's customer is the same in two applications.
    """
    customer = row.customer if isinstance(row, Installation) else row
    return user.is_engineer or customer.company_id in (None, user.company_id)


def with_known_ids(user: User) -> Q:
    """The applications for whose customer and site `knows_id_of` holds."""
    if user.is_engineer:
        return Q()
    return Q(installation__customer__company=None) | Q(installation__customer__company=user.company_id)
