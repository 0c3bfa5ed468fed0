from .engine.queries import Edge as Edge
from .engine.queries import Lattice as Lattice
from .engine.queries import Node as Node
from .engine.queries import Path as Path
