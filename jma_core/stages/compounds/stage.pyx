"""Finds where the rules fit in a path, and merges those tokens in place."""

cimport cython
from libc.stdint cimport int32_t, uint8_t, uint64_t

from ...base.arena cimport Arena
from ...base.strings cimport Str, either, hash_of, no_str, same, to_python
from ...base.table cimport Table, mix
from ...lattice.entry cimport EntryC
from ...lattice.tokens cimport Tokens, TokenSpanC
from ..joining cimport Joiner, RecipeC, TagC

from ...lattice.entry import UNIVERSAL_POS

cdef enum:
    # Without a limit, a long run of suffixes would take quadratic time.
    MAX_MERGED_CHARS = 256
    MOST_PARTS = 16

MAX_PARTS = MOST_PARTS
cdef int PREDICATES = sum([1 << UNIVERSAL_POS.index(pos) for pos in ("VERB", "ADJ")])
cdef int HELPERS = sum([1 << UNIVERSAL_POS.index(pos) for pos in ("AUX", "SCONJ", "ADP")])


cdef struct RuleC:
    int32_t parts[MOST_PARTS]  # their numbers
    Py_ssize_t n_parts
    Py_ssize_t head
    bint keeps_lemma
    Str code                   # the result's; None takes the tag of the part `head`
    TagC tag                   # of that code


cdef struct KindC:             # what the rules see in a POS code and a lemma
    uint8_t* fits              # by the number of a part
    const RuleC** rules        # that it can open, longest first, and then NULL


@cython.final
cdef class CompoundStage:
    cdef Joiner _joiner
    cdef Arena _memory
    cdef RuleC* _rules
    cdef Py_ssize_t _n_rules, _longest
    cdef dict _part_numbers
    cdef Table _lemmas, _kinds

    def __cinit__(self, rules, profile):
        self._joiner, self._memory = Joiner(profile), Arena()
        self._lemmas, self._kinds, self._part_numbers = Table(), Table(), {}
        self._rules = <RuleC*>self._memory.alloc(len(rules) * sizeof(RuleC))
        tags = {code: tag for tag, code in profile.pos_codes.items()}
        cdef RuleC* made
        for rule in sorted(rules, key=lambda rule: -len(rule.parts)):
            made = self._rules + self._n_rules
            made.n_parts, made.head, made.keeps_lemma = len(rule.parts), rule.head, rule.keeps_lemma
            made.code = self._memory.of_python(rule.code)
            if rule.code is not None:
                made.tag = self._joiner.tag(tags.get(rule.code, rule.code))
            for at, part in enumerate(rule.parts[:MOST_PARTS]):
                made.parts[<int>at] = self._part_numbers.setdefault(part, len(self._part_numbers))
                for lemma in part.lemmas:
                    self._lemmas.put(hash_of(self._memory.of_python(lemma)), 0)
            self._longest = max(self._longest, made.n_parts)
            self._n_rules += 1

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
        cdef const TokenSpanC* spans = tokens.spans + first
        cdef EntryC entries[MOST_PARTS]
        cdef const KindC* kinds[MOST_PARTS]
        cdef Py_ssize_t at, n_parts, n_read = 1
        tokens.values_at(first, entries)
        cdef const RuleC** rules = self._kind_of(entries).rules
        while rules[0] != NULL:
            n_parts = rules[0].n_parts
            for at in range(1, n_parts):
                if first + at == tokens.length or spans[at].start != spans[at - 1].end:
                    break
                if at == n_read:
                    tokens.values_at(first + at, entries + at)
                    kinds[at] = self._kind_of(entries + at)
                    n_read += 1
                if not kinds[at].fits[rules[0].parts[at]]:
                    break
            else:
                if spans[n_parts - 1].end - spans[0].start <= MAX_MERGED_CHARS:
                    self._merge(tokens, first, rules[0], entries)
                    return n_parts
            rules += 1
        return 0

    cdef int _merge(
        self, Tokens tokens, Py_ssize_t first, const RuleC* rule, const EntryC* entries
    ) except -1:
        cdef TokenSpanC* spans = tokens.spans + first
        cdef Py_ssize_t at, last = rule.n_parts - 1, giver = -1  # of the tag
        cdef RecipeC recipe
        recipe.head = rule.head if rule.keeps_lemma else last
        recipe.is_long_unit, recipe.key = False, rule - self._rules
        if rule.code.data == NULL:
            giver = rule.head
        elif _adds_auxiliaries(rule, entries):
            giver = recipe.head = 0
        else:
            for at in range(rule.n_parts):
                giver = at if same(_code_of(entries + at), rule.code) else giver
        if giver < 0:
            recipe.tag = rule.tag
        else:
            recipe.tag = TagC(entries[giver].tag, entries[giver].pos_code, entries[giver].pos, True)
        cdef int32_t entry = self._joiner.join(tokens, first, rule.n_parts, &recipe)
        spans[last] = TokenSpanC(
            spans[0].start, spans[last].end, entry, spans[giver].pos if giver == recipe.head else 0
        )
        return 0

    cdef const KindC* _kind_of(self, const EntryC* entry) except NULL:
        cdef Str lemma = entry.lemma
        if self._lemmas.get(hash_of(lemma)) < 0:
            lemma = entry.norm if self._lemmas.get(hash_of(entry.norm)) >= 0 else no_str()
        cdef uint64_t key = mix(hash_of(_code_of(entry)), hash_of(lemma))
        cdef const KindC* kind = <const KindC*>self._kinds.pointer(key)
        if kind == NULL:
            kind = self._make_kind(to_python(_code_of(entry)), to_python(lemma))
            self._kinds.put(key, <size_t>kind)
        return kind

    cdef const KindC* _make_kind(self, str code, str lemma) except NULL:
        """Runs once for each POS code, and for each of the few lemmas that the rules name."""
        cdef bytes fits = bytes([part.fits(code, lemma) for part in self._part_numbers])
        cdef KindC* kind = <KindC*>self._memory.alloc(sizeof(KindC))
        kind.fits = <uint8_t*>self._memory.keep(Str(fits, len(fits))).data
        kind.rules = <const RuleC**>self._memory.alloc((self._n_rules + 1) * sizeof(RuleC*))
        cdef Py_ssize_t at, n_opened = 0
        for at in range(self._n_rules):
            kind.rules[n_opened] = self._rules + at
            n_opened += kind.fits[self._rules[at].parts[0]]
        kind.rules[n_opened] = NULL
        return kind


cdef inline Str _code_of(const EntryC* entry) noexcept:
    return either(entry.pos_code, entry.tag)


cdef bint _adds_auxiliaries(const RuleC* rule, const EntryC* entries) noexcept:
    """A plain rule such as `V-G AUV V-G` should give 食べる, not 食べた."""
    cdef Py_ssize_t at
    for at in range(1, rule.n_parts):
        if not HELPERS >> entries[at].pos & 1:
            return False
    return PREDICATES >> entries[0].pos & 1 and same(_code_of(entries), rule.code)
