from .engine.constraints import Constraints as Constraints
