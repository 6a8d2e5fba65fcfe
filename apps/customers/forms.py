from apps.core.forms import ModelForm
from apps.customers.models import Customer


class CustomerForm(ModelForm):
    class Meta:
        model = Customer
        fields = ["name", "street", "postcode", "city"]
