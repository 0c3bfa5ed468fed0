from .graph import Graph
from .tokens import Tokens

def cheapest_paths(graph: Graph, n: int, distinct: bool) -> list[tuple[Tokens, int]]: ...
