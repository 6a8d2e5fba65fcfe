"""What the apps may use of `engine.readers.routes`. None of it is part of the public surface."""

from engine.readers.routes.joining import choices_of
from engine.readers.routes.placement import Placement as Reading
from engine.readers.routes.placement import placements_of as readings_of
from engine.readers.routes.placement import system_doubt
from engine.readers.routes.route_file import read_route_file

__all__ = ["Reading", "choices_of", "read_route_file", "readings_of", "system_doubt"]
