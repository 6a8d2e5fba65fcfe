"""What the apps may use of `engine.readers.routes`. None of it is part of the public surface."""

from engine.readers.routes.formats import read_route_file
from engine.readers.routes.joining import choices_of
from engine.readers.routes.location import Reading, readings_of, system_doubt

__all__ = ["Reading", "choices_of", "read_route_file", "readings_of", "system_doubt"]
