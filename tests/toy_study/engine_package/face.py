from engine.toy.entry import Demand, ToyCase

__all__ = ["Demand", "ToyCase"]
