"""What a finished map stores."""

from pydantic import BaseModel

from apps.studies.capacity.ratings import Unrated
from engine.capacity.face import HostingCapacity
from engine.propagation.face import Drawing
from engine.wording import Phrase


class StoredMap(BaseModel):
    """The hosting capacity in a supply area: at the buses of its network, and at the ends of typed feeds."""

    network: HostingCapacity = HostingCapacity(buses=[])
    drawing: Drawing | None = None  # of the buses in `network` and then the supplies', if that lists all
    refusal: list[Phrase] = []  # why it lists only the buses of the connection points
    unrated: Unrated = Unrated()  # of the network
    points: dict[int, HostingCapacity] = {}  # those with typed feeds, by their ids
    refused_points: dict[int, list[Phrase]] = {}  # the faults of those that cannot be calculated
