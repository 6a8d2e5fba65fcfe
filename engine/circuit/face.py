"""What the apps may use of `engine.circuit`. None of it is part of the public surface."""

from engine.circuit.elements import UnsolvableError

__all__ = ["UnsolvableError"]
