"""Which customer and site an application's body names, and what it corrects in their records."""

from dataclasses import dataclass, field
from typing import Any

from django.core.exceptions import PermissionDenied

from apps.accounts.models import User
from apps.api.keys import external_id_of, key_filter
from apps.api.parties import store_record
from apps.api.problems import ProblemError, invalid
from apps.api.reach import knows_id_of
from apps.api.resources import row_named_in
from apps.applications.models import Application
from apps.applications.parties import DETAILS, Details, Parties, details_of, parties_of, party_of
from apps.applications.selectors import may_correct, reads_record
from apps.customers.models import Customer
from apps.customers.selectors import customers_for
from apps.customers.services import find_or_add_customer, lock_customer
from apps.installations.models import Installation
from apps.installations.selectors import installations_for
from apps.installations.services import find_or_add_site
from apps.reviews.corrections import has_new_name_and_street, means_another

Block = dict[str, Any]  # the `customer` or the `installation` of a body


def store_site_named_in(values: dict[str, Any], user: User, company_id: int | None) -> Installation:
    """Add or correct the customer and site that a body names, and return the site.

    `company_id` is that of the application. The caller has called `hold_records`.
    """
    if "installation_id" in values:
        usable = installations_for(user).filter(customer__erased_at=None)
        site: Installation = row_named_in(usable, values, "installation_id")
        return site
    return _store_site(_store_customer(values, user), values["installation"], user, company_id)


@dataclass
class Renaming:
    """What a body means for the customer and the site of a stored application.

    A block that describes the record on which the application stands is a correction of that record. The
    caller carries these corrections out, since only it knows whether a revision comes with them.
    """

    application: Application
    user: User
    echoed: set[str]  # the blocks that came back from a GET, which shows by their `id`
    corrections: list[tuple[Customer | Installation, dict[str, Any]]] = field(default_factory=list)
    # A block with a key describes the record. Any other describes the application, so it needs a revision.
    needs_revision: bool = False

    def read(self, values: dict[str, Any]) -> tuple[Installation, Parties]:
        """The site's record, and the names and addresses, that the application is to have.

        If the body names another customer or site than the application has, that one is stored here.
        """
        site = self.application.installation
        if values.get("installation_id") == site.pk and knows_id_of(self.user, site):
            return site, self.application.current_parties
        if "installation_id" in values or not self._keeps_customer(values):
            if "installation" in self.echoed:
                raise ProblemError(409, "other_customer", "This installation belongs to another customer.")
            other = store_site_named_in(values, self.user, self.application.company_id)
            return other, parties_of(other)
        customer = self.application.current_parties["customer"]
        if "customer" in values:
            customer = self._note_correction(site.customer, values, "customer")
        if self._keeps_site(values):
            return site, {"customer": customer, "site": self._note_correction(site, values, "installation")}
        other = _store_site(site.customer, values["installation"], self.user, self.application.company_id)
        return other, {"customer": customer, "site": details_of(other)}

    def _keeps_customer(self, values: dict[str, Any]) -> bool:
        """Whether the body means the customer that the application has."""
        site = self.application.installation
        if "customer_id" in values:
            return bool(values["customer_id"] == site.customer_id) and knows_id_of(self.user, site.customer)
        names_another_site = not self._is_unidentified(values, "installation") and not self._keeps_site(
            values
        )
        if names_another_site and self._is_unidentified(values, "customer"):
            return reads_record(self.user, site.customer) and self._has_that_site(values)
        return self._describes(site.customer, values, "customer")

    def _has_that_site(self, values: dict[str, Any]) -> bool:
        """Whether the site that the body names by its key is, or will be, one of the present customer's."""
        customer = self.application.installation.customer
        typed = _details_in(values["customer"])
        key = key_filter(self.user, values["installation"]["external_id"])
        if known := installations_for(self.user).filter(**key).first():
            return known.customer_id == customer.pk
        is_another = means_another(typed, customer, self.application, self.user)
        return not (is_another or has_new_name_and_street(typed, customer, self.application))

    def _keeps_site(self, values: dict[str, Any]) -> bool:
        """Whether the body means the site that the application has."""
        site = self.application.installation
        if self._is_unidentified(values, "installation") and not reads_record(self.user, site.customer):
            return True  # a company adds no site to a customer who is not its own
        return self._describes(site, values, "installation")

    def _is_unidentified(self, values: dict[str, Any], name: str) -> bool:
        """Whether this block has neither an id nor a key, so that only its details tell whom it means."""
        return name not in self.echoed and not values[name].get("external_id")

    def _describes(self, row: Customer | Installation, values: dict[str, Any], name: str) -> bool:
        """Whether the block of this name means this record."""
        if self._is_unidentified(values, name):
            return not means_another(_details_in(values[name]), row, self.application, self.user)
        return name in self.echoed or values[name]["external_id"] == external_id_of(row, self.user)

    def _note_correction(self, row: Customer | Installation, values: dict[str, Any], name: str) -> Details:
        """Note what the block corrects in the record, and return the details for the application."""
        block, part = values[name], party_of(row)
        typed = _details_in(block)
        contact = _contact_in(block)
        if not reads_record(self.user, row):
            if block.get("external_id") or any(contact.values()):
                raise PermissionDenied("This record is not your company's, so it takes no key or contact.")
            contact = {}
        elif name in self.echoed:
            key = external_id_of(row, self.user)
            if block.get("external_id", key) != key:  # the body may have been read before the key changed
                detail = "This is not the record's key. A PATCH of the record changes that."
                raise invalid([((name, "external_id"), "read_only", detail)])
        if name not in self.echoed and block.get("external_id"):
            self.corrections.append((row, typed | contact))
            return typed
        # A GET shows the latest revision's details, even where a correction waits for the next revision.
        seen = (self.application.parties if name in self.echoed else self.application.current_parties)[part]
        retyped = {each: value for each, value in typed.items() if value != seen[each]}
        self.needs_revision |= bool(retyped)
        for_the_record = retyped if may_correct(self.user, row) else {}
        self.corrections.append((row, for_the_record | contact))
        return self.application.current_parties[part] | retyped


def _store_customer(values: dict[str, Any], user: User) -> Customer:
    """The customer that the body names by id, key or details. One in a block is added or corrected."""
    customer: Customer
    if "customer_id" in values:
        customer = row_named_in(customers_for(user).filter(erased_at=None), values, "customer_id")
        return customer
    block = values["customer"]
    if key := block.get("external_id"):
        known = customers_for(user).filter(**key_filter(user, key)).first()
        customer = known or Customer(company=user.company)
        store_record(customer, block, user)
        return customer
    contact = _contact_in(block)
    customer = find_or_add_customer(user.company, _details_in(block))
    if all(getattr(customer, name) == value for name, value in contact.items()):
        lock_customer(customer)  # a correction would read and lock each of their applications too
    else:
        store_record(customer, contact, user)
    return customer


def _store_site(customer: Customer, block: Block, user: User, company_id: int | None) -> Installation:
    """The customer's site that the block names by key or details, which is added or corrected."""
    # The customer's own company must not learn of a site through somebody else's application.
    hidden = customer.company_id not in (None, company_id)
    if key := block.get("external_id"):
        known = installations_for(user).filter(**key_filter(user, key)).first()
        site = known or Installation(is_hidden_from_company=hidden)
        store_record(site, block | {"customer_id": customer.pk}, user)
        return site
    return find_or_add_site(customer, _details_in(block), hidden=hidden)


def _details_in(block: Block) -> Details:
    return {name: block[name] for name in DETAILS}


def _contact_in(block: Block) -> dict[str, str]:
    return {name: value for name, value in block.items() if name not in (*DETAILS, "external_id")}
