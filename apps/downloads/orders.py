"""What can be asked of a worker. Each app describes its own files and parts of pages as subclasses."""

import json
from abc import ABC, abstractmethod
from collections.abc import Collection
from dataclasses import dataclass
from io import BytesIO
from typing import IO, Any, ClassVar, NamedTuple

from apps.accounts.models import Role, User


class File(NamedTuple):
    """What an order gives."""

    name: str
    content: IO[bytes]


@dataclass(frozen=True)
class Order(ABC):
    """Says what to make. It is stored by its class's name and its fields, so JSON must be able to hold those.

    An order names rows by their ids, and the worker reads them as they are when it begins.
    """

    roles: ClassVar[tuple[Role, ...]]  # that may have the result

    @abstractmethod
    def prepare(self, user: User) -> File:
        """Make the result, in a worker. Raises `JobError` with the reason if it cannot be made."""

    def is_allowed_for(self, user: User) -> bool:
        """Whether the user may have the result. This is asked anew at each step, up to the download."""
        return user.is_active and user.role in self.roles

    def is_large(self) -> bool:
        """Whether making it is likely to take more than a few seconds."""
        return False

    def may_be_about(self, application_ids: Collection[int]) -> bool:
        """Whether the result may hold data of these applications, or of their customer."""
        return True


@dataclass(frozen=True)
class PageOrder(Order):
    """An order for a part of a page.

    Its fields must hold all that the result depends on, since an equal order gets the stored result.
    """

    @abstractmethod
    def context(self) -> dict[str, Any]:
        """What the page needs, as data that JSON can hold."""

    def prepare(self, user: User) -> File:
        return File("context.json", BytesIO(json.dumps(self.context()).encode()))
