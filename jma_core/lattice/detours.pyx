"""The cheapest path through each node of a lattice."""

from libc.stdint cimport INT64_MAX, int32_t, int64_t

from array import array

from .graph cimport BOS, Graph, link_cost


def cheapest_links(Graph graph not None):
    """Returns three lists by node, which count from 0 at BOS.

    They give its best predecessor and its best successor, each as (node, connection cost), and
    the cost from after it to EOS, which is None at a dead end.
    """
    cdef Py_ssize_t index, n_nodes = graph.n_nodes
    cdef int64_t[::1] rest = array("q", [INT64_MAX]) * n_nodes
    cdef int64_t[::1] successors = array("q", [0]) * n_nodes
    cdef int64_t cost
    cdef int32_t previous
    with nogil:
        rest[n_nodes - 1] = 0
        for index in range(n_nodes - 1, BOS, -1):
            previous = graph.nodes[index].first_previous if rest[index] < INT64_MAX else 0
            while previous:
                cost = link_cost(&graph.tables.c, graph.nodes + previous, graph.nodes + index)
                cost += graph.nodes[index].cost + rest[index]
                if cost < rest[previous]:
                    rest[previous], successors[previous] = cost, index
                previous = graph.nodes[previous].next_ending

    before, after, rests = [], [], []
    for index in range(BOS, n_nodes):
        previous = graph.nodes[index].best_previous
        before.append((previous - BOS, _cost(graph, previous, index)))
        after.append((successors[index] - BOS, _cost(graph, index, successors[index])))
        rests.append(rest[index] if rest[index] < INT64_MAX else None)
    return before, after, rests


cdef int64_t _cost(Graph graph, Py_ssize_t left, Py_ssize_t right) noexcept:
    if not left or not right:
        return 0
    return link_cost(&graph.tables.c, graph.nodes + left, graph.nodes + right)
