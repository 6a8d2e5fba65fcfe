"""The operator's list of customers."""

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models import Q
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_GET, require_POST

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.core.forms import FileField, Form
from apps.core.paging import page_of
from apps.core.spreadsheets import xlsx_file
from apps.customer_records import privacy
from apps.customer_records.models import Upload
from apps.customer_records.reading import COLUMNS, heading
from apps.customers.selectors import customers_for
from apps.imports.pages import import_page
from apps.imports.services import queue_upload
from engine.readers.face import one_line

_MOST_SEARCH_WORDS = 8


class CustomerFileForm(Form):
    """A file with a list of customers."""

    file = FileField(label=gettext_lazy("CSV or XLSX file"))
    code_page = forms.ChoiceField(
        label=gettext_lazy("Encoding of a CSV file"),
        required=False,
        help_text=gettext_lazy("Choose one if the file's encoding cannot be told."),
        choices=[
            ("", gettext_lazy("As the file says")),
            ("cp1252", gettext_lazy("Western European (Windows-1252)")),
            ("cp1250", gettext_lazy("Central European (Windows-1250)")),
        ],
    )


@allow(Role.ENGINEER)
@require_GET
def customers(request: SignedInRequest) -> HttpResponse:
    """List and search the customers, or only those whose data may be erased."""
    due = request.GET.get("show") == "erasable"
    found = privacy.erasable(timezone.now()) if due else customers_for(request.user).filter(erased_at=None)
    for word in one_line(request.GET.get("q", "")).split()[:_MOST_SEARCH_WORDS]:
        found = found.filter(Q(name__icontains=word) | Q(city__icontains=word) | Q(operator_key=word))
    page = page_of(found.select_related("company").order_by("name", "pk"), request)
    return render(request, "customer_records/customers.html", {"page": page, "due": due})


@allow(Role.ENGINEER)
@require_GET
def customer(request: SignedInRequest, pk: int) -> HttpResponse:
    """Show a customer with their sites and applications."""
    found = get_object_or_404(customers_for(request.user), pk=pk)
    context = {
        "customer": found,
        "sites": found.installations.select_related("point"),
        "applications": privacy.applications_of(found),
        "erasable": privacy.erasable(timezone.now()).filter(pk=pk).exists(),
    }
    return render(request, "customer_records/customer.html", context)


@allow(Role.ENGINEER)
@require_POST
def erase(request: SignedInRequest, pk: int) -> HttpResponse:
    """Erase a customer's personal data, if the engineer has confirmed it and it need not be kept."""
    found = get_object_or_404(customers_for(request.user), pk=pk)
    try:
        if "confirmed" not in request.POST:
            raise ValidationError(_("Tick the box to confirm."))
        privacy.erase(found, user=request.user, now=timezone.now())
    except ValidationError as error:
        messages.error(request, error.message)
    return redirect(found)


@allow(Role.ENGINEER)
def upload(request: SignedInRequest) -> HttpResponse:
    """Take a list of customers, and go on to its preview, which a worker makes."""
    form = CustomerFileForm(request.POST, request.FILES) if request.method == "POST" else CustomerFileForm()
    if form.is_valid():
        file, code_page = form.cleaned_data["file"], form.cleaned_data["code_page"]
        stored = Upload(
            user=request.user,
            file_name=file.name,
            content=file.read(),
            code_page=code_page,
            uploaded_at=timezone.now(),
        )
        queue_upload(stored, now=stored.uploaded_at)
        return redirect("import-preview", stored.pk)
    return render(request, "customer_records/upload.html", {"form": form})


@allow(Role.ENGINEER)
def preview(request: SignedInRequest, pk: int) -> HttpResponse:
    """Show what an uploaded list would add and change. Posting imports it."""
    stored = get_object_or_404(Upload.objects.defer("content"), pk=pk, user=request.user)
    return import_page(request, stored, "customer_records/import.html")


@allow(Role.ENGINEER)
@require_GET
def template(request: SignedInRequest) -> FileResponse:
    """Download an empty list with the headings in the user's language."""
    file = xlsx_file([(_("Customers"), [list(map(heading, COLUMNS))])])
    return FileResponse(file, as_attachment=True, filename="customers.xlsx")
