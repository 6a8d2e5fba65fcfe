"""What the apps may use of `engine.readers.routes`. None of it is part of the public surface."""

from engine.readers.routes.joining import choices_of
from engine.readers.routes.placement import Placement, placements_of, system_doubt
from engine.readers.routes.route_file import read_route_file

__all__ = ["Placement", "choices_of", "placements_of", "read_route_file", "system_doubt"]
