"""A text's candidate readings as a lattice: their scores, the best path and the marginals.

Scores are integers, in 1/WEIGHT_UNIT of a log probability. One unit of MeCab's cost counts as
one unit against.
"""

cimport cython
from libc.math cimport INFINITY, exp, log1p
from libc.stdint cimport INT64_MIN, int16_t, int32_t, int64_t, uint32_t, uint64_t
from libc.string cimport memset

from ...base.buffer cimport prefetch, release, reserve
from . cimport weights as table
from .choices cimport MAX_CHOICES, N_KINDS, AlternativesC, ChoiceC, WordC, choices_of, described
from .features cimport (
    MAX_SHARED_FEATURES,
    N_NEIGHBOUR_PAIRS,
    ContextC,
    describe_context,
    edge_key,
    shared_features,
)
from .homographs cimport Homographs
from .weights cimport WEIGHT_UNIT, ModelTables, check_of, feature_key

cdef ChoiceC _TEXT_EDGE
memset(&_TEXT_EDGE, 0, sizeof(ChoiceC))


@cython.final
cdef class Scorer:
    """The model's weights and the dictionary's connection costs."""

    def __cinit__(self, ModelTables model not None, Homographs dictionary not None):
        cdef int right, left
        self.model, self.dictionary = model, dictionary
        for right in range(N_KINDS):
            for left in range(N_KINDS):
                self.edges[right][left] = <int16_t>model.weight(edge_key(right, left))


cdef inline double _log_add(double left, double right) noexcept:
    if left == -INFINITY:
        return right
    return max(left, right) + log1p(exp(-abs(left - right)))


@cython.final
cdef class Chain:
    """Filled by a Reader: `start`, every word, the choices in order of their start, `finish`.

    It borrows its words and choices, whose owners go in `held`.
    """

    def __cinit__(self, Scorer scorer not None):
        self.scorer = scorer
        self.held = []
        self.start(0)

    def __dealloc__(self):
        release(&self._words)
        release(&self._slots)
        release(&self._nodes)

    cdef int start(self, Py_ssize_t n_words) except -1:
        cdef Py_ssize_t slot
        self.n_words = self.n_nodes = 0
        reserve(&self._words, n_words * sizeof(WordC*))
        reserve(&self._slots, (n_words + 2) * sizeof(SlotC))
        self.words = <const WordC**>self._words.data
        self.slots = <SlotC*>self._slots.data
        self.n_words = n_words
        for slot in range(n_words + 2):
            self.slots[slot] = SlotC(-1, -1, 0, False)
        return 0

    cdef int add(self, const AlternativesC* among, Py_ssize_t first, Py_ssize_t stop) except -1:
        cdef Py_ssize_t index
        cdef NodeC* node
        reserve(&self._nodes, (self.n_nodes + among.n_choices) * sizeof(NodeC))
        self.nodes = <NodeC*>self._nodes.data
        if self.slots[first].first_node < 0:
            self.slots[first].first_node = self.n_nodes
        if among.is_phrase:
            for index in range(first + 1, stop):
                self.slots[index].is_spanned = True
        self.slots[stop].n_ending += among.n_choices
        for index in range(among.n_choices):
            node = self.nodes + self.n_nodes
            node.choice = choices_of(among) + index
            node.among = among
            node.score = 0
            node.first, node.stop = first, stop
            node.next_ending = self.slots[stop].last_ending
            self.slots[stop].last_ending = self.n_nodes
            self.n_nodes += 1
        return 0

    cdef void finish(self) noexcept:
        cdef Py_ssize_t slot
        self.slots[self.n_words + 1].first_node = self.n_nodes
        for slot in range(self.n_words, -1, -1):
            if self.slots[slot].first_node < 0:
                self.slots[slot].first_node = self.slots[slot + 1].first_node

    cdef bint _is_settled(self, Py_ssize_t slot) noexcept:
        """Whether every path takes the same edge at this slot."""
        cdef const SlotC* place = self.slots + slot
        return (
            place.n_ending <= 1 and place[1].first_node - place.first_node <= 1
            and not place.is_spanned
        )

    cdef int32_t _edge(self, const ChoiceC* left, const ChoiceC* right) noexcept:
        return (
            self.scorer.edges[left.right_kind][right.left_kind]
            - self.scorer.dictionary.connection(left.right_id, right.left_id)[0]
        )

    cdef Py_ssize_t _part(self, const NodeC* node, Py_ssize_t token) noexcept:
        """The node of one of a phrase's tokens whose features the phrase takes too, or -1."""
        cdef Py_ssize_t index = self.slots[token].first_node
        cdef const AlternativesC* among = &self.words[token].alternatives
        cdef int part = node.choice.parts[token - node.first]
        if part < 0 or among.n_choices == 1 or index == self.slots[token + 1].first_node:
            return -1
        return index + part if self.nodes[index].among == among else -1

    cdef void _score_choices(self, NodeC* nodes) noexcept:
        cdef const AlternativesC* among = nodes.among
        cdef ContextC context
        cdef uint64_t keys[MAX_CHOICES][MAX_SHARED_FEATURES]
        cdef int n_keys[MAX_CHOICES]
        cdef const table.SlotC* slots = self.scorer.model.slots
        cdef const table.SlotC* slot
        cdef int shift = self.scorer.model.shift, index, at
        cdef uint32_t check
        cdef bint is_own
        describe_context(self.words, self.n_words, nodes.first, nodes.stop, among.key, &context)
        for at in range(context.n_keys):
            prefetch(slots + (context.keys[at] >> shift))
        for index in range(among.n_choices):
            n_keys[index] = shared_features(&context, choices_of(among) + index, keys[index])
            for at in range(n_keys[index]):
                prefetch(slots + (keys[index][at] >> shift))
        for at in range(context.n_keys):
            slot = slots + (context.keys[at] >> shift)
            check = check_of(context.keys[at])
            while slot.check:
                if slot.check == check:
                    for index in range(among.n_choices):
                        is_own = nodes[index].choice.label == slot.label
                        nodes[index].score += slot.weight * is_own
                slot += 1
        for index in range(among.n_choices):
            nodes[index].score += nodes[index].choice.prior
            for at in range(n_keys[index]):
                nodes[index].score += self.scorer.model.weight(keys[index][at])

    cdef void _prefetch_edges(self) noexcept:
        cdef Py_ssize_t index, left
        cdef const int16_t* row
        for index in range(self.n_nodes):
            if not self._is_settled(self.nodes[index].first):
                row = self.scorer.dictionary.connection(0, self.nodes[index].choice.left_id)
                left = self.slots[self.nodes[index].first].last_ending
                while left >= 0:
                    prefetch(row + self.nodes[left].choice.right_id)
                    left = self.nodes[left].next_ending

    cdef void score(self) noexcept:
        cdef Py_ssize_t index = 0, token, part
        cdef NodeC* node
        self._prefetch_edges()
        while index < self.n_nodes:
            node = self.nodes + index
            if node.among.n_choices > 1 or node.among.is_phrase:
                self._score_choices(node)
            index += node.among.n_choices
        for index in range(self.n_nodes):
            node = self.nodes + index
            if node.among.is_phrase:
                for token in range(node.first, node.stop):
                    part = self._part(node, token)
                    if part >= 0:
                        node.score += self.nodes[part].score

    cdef Py_ssize_t best_last_node(self) noexcept:
        cdef Py_ssize_t index, left, best = -1
        cdef int64_t total, best_total = INT64_MIN
        cdef NodeC* node
        for index in range(self.n_nodes):
            node = self.nodes + index
            left = node.previous = self.slots[node.first].last_ending
            if left < 0:
                node.total = self._edge(&_TEXT_EDGE, node.choice)
            elif self._is_settled(node.first):
                node.total = 0
            else:
                node.total = INT64_MIN
                while left >= 0:
                    total = self._edge(self.nodes[left].choice, node.choice)
                    total += self.nodes[left].total
                    if total >= node.total:
                        node.total, node.previous = total, left
                    left = self.nodes[left].next_ending
            node.total += node.score - node.choice.cost
            if node.stop == self.n_words:
                total = node.total + self._edge(node.choice, &_TEXT_EDGE)
                if total > best_total:
                    best, best_total = index, total
        return best

    def probabilities(self):
        """Returns each node's marginal."""
        cdef Py_ssize_t index, other
        cdef const NodeC* node
        cdef double total, whole = -INFINITY, unit = WEIGHT_UNIT
        cdef list forward = [0.0] * self.n_nodes, backward = [0.0] * self.n_nodes
        for index in range(self.n_nodes):
            self.nodes[index].score = 0
        self.score()
        for index in range(self.n_nodes):
            node = self.nodes + index
            other = self.slots[node.first].last_ending
            total = -INFINITY if other >= 0 else self._edge(&_TEXT_EDGE, node.choice) / unit
            while other >= 0:
                total = _log_add(
                    total, forward[other] + self._edge(self.nodes[other].choice, node.choice) / unit
                )
                other = self.nodes[other].next_ending
            forward[index] = total + (node.score - node.choice.cost) / unit
        for index in range(self.n_nodes - 1, -1, -1):
            node = self.nodes + index
            total = -INFINITY
            if node.stop == self.n_words:
                total = self._edge(node.choice, &_TEXT_EDGE) / unit
                whole = _log_add(whole, forward[index] + total)
            for other in range(
                self.slots[node.stop].first_node, self.slots[node.stop + 1].first_node
            ):
                total = _log_add(total, backward[other] + (
                    self._edge(node.choice, self.nodes[other].choice)
                    + self.nodes[other].score - self.nodes[other].choice.cost
                ) / unit)
            backward[index] = total
        return [exp(forward[index] + backward[index] - whole) for index in range(self.n_nodes)]

    def node_list(self):
        """Returns (first token, stop, Alternatives, the choice's index) of each node, in order."""
        cdef Py_ssize_t index
        cdef const NodeC* node
        cdef list nodes = []
        for index in range(self.n_nodes):
            node = self.nodes + index
            address = <size_t>node.among
            among = self.described.get(address)
            if among is None:
                among = self.described[address] = described(node.among, node.stop - node.first)
            nodes.append((node.first, node.stop, among, node.choice - choices_of(node.among)))
        return nodes

    def stretches(self):
        """Returns the ranges of nodes that are decided together, each apart from the others.

        A range includes the one fixed node on each side, unless the text ends there.
        """
        cdef Py_ssize_t index, opening = -1
        cdef const NodeC* node
        cdef list found = []
        for index in range(self.n_nodes):
            node = self.nodes + index
            if (
                self.slots[node.first].is_spanned
                or self.slots[node.first + 1].first_node - self.slots[node.first].first_node > 1
            ):
                if opening < 0:
                    opening = max(index - 1, 0)
            elif opening >= 0:
                found.append(range(opening, index + 1))
                opening = -1
        if opening >= 0:
            found.append(range(opening, self.n_nodes))
        return found

    def parts(self, Py_ssize_t index):
        """Returns the nodes whose features a node has: itself, and a phrase's parts."""
        if not 0 <= index < self.n_nodes:
            raise IndexError(index)
        cdef const NodeC* node = self.nodes + index
        if not node.among.is_phrase:
            return [index] if node.among.n_choices > 1 else []
        parts = [self._part(node, token) for token in range(node.first, node.stop)]
        return [index, *[part for part in parts if part >= 0]]

    def context_keys(self, Py_ssize_t index, bint is_fragment):
        """Returns a node's own features: of neighbours, near words and far words, and shared ones.

        In a fragment, such as a compound by itself, only neighbours within it count.
        """
        if not 0 <= index < self.n_nodes:
            raise IndexError(index)
        cdef const NodeC* node = self.nodes + index
        cdef ContextC context
        cdef uint64_t keys[MAX_SHARED_FEATURES]
        describe_context(
            self.words, self.n_words, node.first, node.stop, node.among.key, &context
        )
        own = [feature_key(context.keys[at], node.choice.label) for at in range(context.n_keys)]
        shared = [keys[at] for at in range(shared_features(&context, node.choice, keys))]
        if is_fragment:
            sides = [0] * (node.first > 0) + [1] * (node.stop < self.n_words)
            near = [own[2 * pair + side] for pair in range(N_NEIGHBOUR_PAIRS) for side in sides]
            return near, [], [], [shared[side] for side in sides]
        near = own[context.n_broad_keys:context.n_near_keys]
        return own[:context.n_broad_keys], near, own[context.n_near_keys:], shared
