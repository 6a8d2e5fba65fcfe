"""What the apps may use of `engine.readers.networks`. None of it is part of the public surface."""

from engine.readers.networks.network_file import READING, REFUSED_LATER, SIGNAL_READING
from engine.readers.networks.own_tables.headers import COLUMNS

__all__ = ["COLUMNS", "READING", "REFUSED_LATER", "SIGNAL_READING"]
