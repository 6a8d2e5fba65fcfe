"""The names and addresses of an application's customer and site.

The records of customers and sites can be corrected at any time. So each revision keeps its own copy of
what they said, and pages, mails and letters show that copy.
"""

from collections.abc import Mapping
from typing import assert_never

from apps.customers.models import Customer
from apps.installations.models import Installation

ADDRESS = ("street", "postcode", "city")
DETAILS = ("name", *ADDRESS)

Details = dict[str, str]  # one text for each of DETAILS
Parties = dict[str, Details]  # with the keys "customer" and "site"


def details_of(record: Customer | Installation) -> Details:
    """The name and address in a customer's or site's record."""
    return {name: getattr(record, name) for name in DETAILS}


def parties_of(site: Installation) -> Parties:
    """The names and addresses that the records of a site and its customer hold at this moment."""
    return {"customer": details_of(site.customer), "site": details_of(site)}


def party_of(record: Customer | Installation) -> str:
    """The record's key in `Parties`."""
    match record:
        case Customer():
            return "customer"
        case Installation():
            return "site"
        case _:
            assert_never(record)


def in_one_line(details: Mapping[str, str]) -> str:
    """A name and address as “name, street, postcode town”, without the pieces that are empty.

    A house has its street as its name, which is then given once.
    """
    town = f"{details['postcode']} {details['city']}".strip()
    name = "" if details["name"] == details["street"] else details["name"]
    return ", ".join(filter(None, [name, details["street"], town]))


def site_address(parties: Parties) -> tuple[str, ...]:
    """Where the site is, in a form that compares equal whatever its letter case."""
    return tuple(parties["site"][name].casefold() for name in ADDRESS)
