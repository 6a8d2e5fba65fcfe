"""The form for a customer."""

from apps.core.forms import ModelForm
from apps.customers.models import Customer


class CustomerForm(ModelForm):
    """A customer's name and address, as a letter prints them."""

    class Meta:
        model = Customer
        fields = ["name", "street", "postcode", "city"]
