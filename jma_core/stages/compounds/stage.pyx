"""Finds where the rules fit in a path, and merges those tokens in place."""

cimport cython
from cpython.unicode cimport PyUnicode_Substring
from libc.stdint cimport int32_t

from ...lattice.entry cimport Entry
from ...lattice.tokens cimport Tokens, TokenSpanC

cdef enum:
    # Without a limit, a long run of suffixes would take quadratic time.
    MAX_MERGED_CHARS = 256
    MAX_CACHED = 50000


@cython.final
cdef class _Kind:
    """What the rules see in an entry."""

    cdef frozenset parts  # the numbers of the parts that it fits
    cdef list rules       # (rule number, part numbers) of the rules that it can open, longest first


@cython.final
cdef class CompoundStage:
    """`join(rule, surfaces, entries)` gives the merged entry and the part whose POS it takes."""

    cdef list _rules
    cdef object _join
    cdef dict _part_numbers
    cdef frozenset _lemmas
    cdef Py_ssize_t _longest
    cdef dict _kind_by_entry
    cdef dict _kind_by_values
    cdef dict _merged

    def __init__(self, rules, join):
        self._rules = sorted(rules, key=lambda rule: -len(rule.parts))
        self._join = join
        self._part_numbers = {}
        for rule in self._rules:
            for part in rule.parts:
                self._part_numbers.setdefault(part, len(self._part_numbers))
        self._lemmas = frozenset([lemma for part in self._part_numbers for lemma in part.lemmas])
        self._longest = len(self._rules[0].parts) if self._rules else 0
        self._kind_by_entry = {}
        self._kind_by_values = {}
        self._merged = {}

    def __call__(self, Tokens tokens not None):
        # Finished tokens gather at the front of the array, and the rest wait from `at` on.
        cdef Py_ssize_t n_done = 0, at = 0, n_parts, _
        while at < tokens.length:
            n_parts = self._merge_at(tokens, at)
            if n_parts == 0:
                tokens.spans[n_done] = tokens.spans[at]
                n_done += 1
                at += 1
                continue
            # The merged token may complete a rule that begins before it.
            at += n_parts - 1
            for _ in range(min(n_done, self._longest - 1)):
                at -= 1
                n_done -= 1
                tokens.spans[at] = tokens.spans[n_done]
        tokens.length = n_done

    cdef Py_ssize_t _merge_at(self, Tokens tokens, Py_ssize_t first) except -1:
        """Writes the merged token over its last part, and returns the number of parts."""
        cdef tuple parts
        for rule_number, parts in self._kind_of(tokens.entry_at(first)).rules:
            if self._fits(tokens, first, parts):
                self._merge(tokens, first, len(parts), rule_number)
                return len(parts)
        return 0

    cdef bint _fits(self, Tokens tokens, Py_ssize_t first, tuple parts) except -1:
        cdef const TokenSpanC* spans = tokens.spans
        cdef Py_ssize_t at, stop = first + len(parts)
        if stop > tokens.length or spans[stop - 1].end - spans[first].start > MAX_MERGED_CHARS:
            return False
        for at in range(first + 1, stop):
            if spans[at].start != spans[at - 1].end:
                return False
            if parts[at - first] not in self._kind_of(tokens.entry_at(at)).parts:
                return False
        return True

    cdef int _merge(
        self, Tokens tokens, Py_ssize_t first, Py_ssize_t n_parts, rule_number
    ) except -1:
        cdef TokenSpanC* spans = tokens.spans + first
        cdef Py_ssize_t at, pos_giver
        cdef Entry entry
        surfaces = tuple([
            PyUnicode_Substring(tokens.text, spans[at].start, spans[at].end)
            for at in range(n_parts)
        ])
        entries = tuple([tokens.entry_at(first + at) for at in range(n_parts)])
        key = (rule_number, surfaces, entries)
        joined = self._merged.get(key)
        if joined is None:
            joined = self._join(self._rules[rule_number], surfaces, entries)
            _remember(self._merged, key, joined)
        entry, pos_giver = joined
        cdef int32_t pos = spans[pos_giver].pos if 0 <= pos_giver < n_parts else 0
        spans[n_parts - 1] = TokenSpanC(
            spans[0].start, spans[n_parts - 1].end, tokens.id_of(entry), pos
        )
        return 0

    cdef _Kind _kind_of(self, Entry entry):
        kind = self._kind_by_entry.get(entry)
        if kind is None:
            lemma = entry.lemma if entry.lemma in self._lemmas else entry.norm
            values = (entry.pos_code or entry.tag, lemma if lemma in self._lemmas else None)
            kind = self._kind_by_values.get(values)
            if kind is None:
                kind = self._make_kind(values[0], values[1])
                _remember(self._kind_by_values, values, kind)
            _remember(self._kind_by_entry, entry, kind)
        return <_Kind>kind

    cdef _Kind _make_kind(self, code, lemma):
        cdef _Kind kind = _Kind()
        numbers = self._part_numbers
        kind.parts = frozenset([numbers[part] for part in numbers if part.fits(code, lemma)])
        kind.rules = [
            (rule_number, tuple([numbers[part] for part in rule.parts]))
            for rule_number, rule in enumerate(self._rules)
            if numbers[rule.parts[0]] in kind.parts
        ]
        return kind


cdef int _remember(dict cache, key, value) except -1:
    if len(cache) >= MAX_CACHED:
        cache.clear()
    cache[key] = value
    return 0
