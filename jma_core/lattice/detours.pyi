from .graph import Graph

def cheapest_links(
    graph: Graph,
) -> tuple[list[tuple[int, int]], list[tuple[int, int]], list[int | None]]: ...
