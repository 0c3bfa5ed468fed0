"""Chooses the readings of UniDic tokens: finds and caches their words, numbers and phrases."""

cimport cython
from cpython.list cimport PyList_GET_ITEM
from libc.stdint cimport int32_t, uint64_t

from ...base.buffer cimport prefetch
from ...lattice.entry cimport Entry
from ...lattice.tokens cimport Tokens, TokenSpanC
from .chain cimport Chain, Scorer
from .sites cimport (
    COUNTED,
    COUNTER,
    CUE,
    DIGITS,
    FOREIGN,
    GENITIVE,
    HAS_KANJI,
    IN_PHRASE,
    INFLECTED,
    MAX_PHRASE_TOKENS,
    NUMBER_SIGN,
    NUMERAL,
    STARTS_PHRASE,
    Site,
    Word,
    WordC,
)
from .weights cimport KeyFilter, mix

cdef enum:
    # Numbers and unknown words have no end, so their caches start again at this size.
    MAX_CACHED = 100000
    MAX_NUMBER_TOKENS = 64


cdef inline bint _touch(const TokenSpanC* spans, Py_ssize_t index) noexcept:
    return spans[index - 1].end == spans[index].start


@cython.final
cdef class Reader:
    """`maker` is a SiteMaker. Threads may share a Reader."""

    cdef readonly object maker
    cdef Scorer _scorer
    cdef KeyFilter _phrase_keys
    cdef list _by_entry_id
    cdef dict _by_values
    cdef dict _spans
    cdef Chain _spare

    def __cinit__(self, maker):
        self.maker = maker
        self._scorer = Scorer(maker.weights, maker.dictionary.matrix)
        self._phrase_keys = KeyFilter(maker.phrases.keys)
        self._by_entry_id = [None] * len(maker.dictionary.words)
        self._by_values = {}
        self._spans = {}

    def read(self, Tokens tokens not None, bint or_give_up=False):
        """Rewrites the tokens' entries. With `or_give_up`, returns False instead if some token
        is not of this dictionary's making.
        """
        # Making a word runs Python, which lets another thread in: it then gets its own chain.
        cdef Chain chain = self._spare
        self._spare = None
        if chain is None:
            chain = Chain(self._scorer)
        cdef bint is_read = not (self._find_words(chain, tokens) & FOREIGN and or_give_up)
        if is_read:
            self._find_sites(chain, tokens.spans, True)
            chain.score()
            chain.write_best(tokens)
        self._spare = chain
        return is_read

    def chain(self, Tokens tokens not None, dict replaced=None, bint with_phrases=True):
        """Returns the tokens' lattice. `replaced` puts other Words at some indices."""
        cdef Chain chain = Chain(self._scorer)
        cdef Py_ssize_t index
        self._find_words(chain, tokens)
        for index, word in (replaced or {}).items():
            if not 0 <= index < tokens.length:
                raise IndexError(index)
            chain.set_word(index, <Word?>word)
        chain.held += [self, *chain.word_list()]
        self._find_sites(chain, tokens.spans, with_phrases)
        return chain

    def has_foreign(self, Tokens tokens not None):
        return self._find_words(Chain(self._scorer), tokens) & FOREIGN != 0

    cdef int _find_words(self, Chain chain, Tokens tokens) except -1:
        """Returns all the words' flags together."""
        cdef Py_ssize_t index, n_ids = len(self._by_entry_id)
        cdef int32_t entry_id
        cdef int flags = 0
        cdef const char* cached
        chain.start(tokens.length)
        # The search has pushed these out of the cache, so ask for all of them before using any.
        for index in range(tokens.length):
            entry_id = tokens.spans[index].entry
            if 0 <= entry_id < n_ids:
                cached = <const char*>PyList_GET_ITEM(self._by_entry_id, entry_id)
                prefetch(cached)
                prefetch(cached + 64)
        for index in range(tokens.length):
            entry_id = tokens.spans[index].entry
            if not 0 <= entry_id < n_ids:
                word = self._word(tokens, index)
                chain.held.append(word)
            else:
                word = self._by_entry_id[entry_id]
                if word is None:
                    word = self._word(tokens, index)
                    # Another thread's chain may have borrowed the word that it put here.
                    if self._by_entry_id[entry_id] is None:
                        self._by_entry_id[entry_id] = word
                    word = self._by_entry_id[entry_id]
            chain.set_word(index, <Word>word)
            flags |= (<Word>word).c.flags
            cached = <const char*><void*>(<Word>word).site
            prefetch(cached)
            prefetch(cached + 64)
        return flags

    cdef Word _word(self, Tokens tokens, Py_ssize_t index):
        cdef Entry entry = tokens.entry_at(index)
        cdef str surface = tokens.text[tokens.spans[index].start:tokens.spans[index].end]
        key = (
            surface, entry.tag, entry.inflection_type, entry.inflection_form, entry.is_unknown,
            entry.id >= 0, (entry.feature, entry.reading) if entry.is_user else None,
        )
        word = self._by_values.get(key)
        if word is None:
            if len(self._by_values) >= MAX_CACHED:
                self._by_values = {}
            word = self._by_values[key] = <Word?>self.maker.word(surface, entry)
        return <Word>word

    cdef int _find_sites(self, Chain chain, const TokenSpanC* spans, bint with_phrases) except -1:
        cdef Py_ssize_t first = 0, stop
        self._prefetch_phrases(chain)
        while first < chain.n_words:
            stop = 0
            if chain.words[first].flags & (NUMERAL | COUNTED):
                stop = self._add_number(chain, spans, first)
            if not stop:
                stop = first + 1
                chain.add_site((<Word>chain.word_objects[first]).site, first, stop)
            if with_phrases and chain.words[first].flags & STARTS_PHRASE:
                self._add_phrases(chain, spans, first, stop)
            first = stop
        chain.finish()
        return 0

    cdef void _prefetch_phrases(self, Chain chain) noexcept:
        cdef Py_ssize_t first, last
        cdef uint64_t spelling
        cdef int flags
        cdef const WordC* word
        for first in range(chain.n_words):
            prefetch((<Word>chain.word_objects[first]).site.c)
            spelling, flags = chain.words[first].spelling, chain.words[first].flags
            if not flags & STARTS_PHRASE:
                continue
            for last in range(first + 1, min(first + MAX_PHRASE_TOKENS, chain.n_words)):
                word = chain.words[last]
                if not word.flags & IN_PHRASE:
                    break
                spelling = spelling * word.spelling_factor + word.spelling
                self._phrase_keys.expect(mix(spelling, 0))

    cdef Py_ssize_t _add_number(
        self, Chain chain, const TokenSpanC* spans, Py_ssize_t first
    ) except -1:
        """Adds the number that starts here, and returns its stop; or 0 for a word in kanji
        by itself, which the dictionary knows better.
        """
        cdef const WordC** words = chain.words
        cdef Py_ssize_t index, stop = first + 1, n_words = chain.n_words
        while stop < min(n_words, first + MAX_NUMBER_TOKENS) and _touch(spans, stop):
            if words[stop - 1].flags & COUNTED:
                break
            if words[stop].flags & (NUMERAL | COUNTED):
                stop += 1
            elif (
                words[stop].flags & NUMBER_SIGN and stop + 1 < n_words and _touch(spans, stop + 1)
                and (words[stop + 1].flags & NUMERAL or words[stop + 1].flags & DIGITS)
            ):
                stop += 2
            else:
                break
        cdef bint has_counter = words[stop - 1].flags & COUNTED
        if (
            not has_counter and stop < n_words and words[stop].flags & COUNTER
            and spans[stop].start - spans[stop - 1].end <= 1
        ):
            has_counter = True
            stop += 1
        cdef bint has_previous = has_counter and first > 0 and words[first - 1].flags & CUE
        if stop == first + 1 and not has_previous and not words[first].flags & DIGITS:
            return 0
        cdef bint has_following = has_counter and stop < n_words and words[stop].flags & CUE
        cdef bint is_fraction = (
            has_counter and stop + 1 < n_words and words[stop].flags & GENITIVE
            and words[stop + 1].flags & NUMERAL
        )
        cdef uint64_t key = 1 + has_previous + 2 * has_following + 4 * is_fraction
        for index in range(first - has_previous, stop + has_following):
            key = mix(key, words[index].identity)
        site = self._spans.get(key)
        if site is None:
            site = self._remember(key, <Site?>self.maker.number(
                self._words_of(chain, first, stop),
                has_counter,
                (<Word>chain.word_objects[first - 1]).surface if has_previous else "",
                (<Word>chain.word_objects[stop]).surface if has_following else "",
                is_fraction,
            ))
        chain.held.append(site)
        chain.add_site(<Site>site, first, stop)
        return stop

    cdef int _add_phrases(
        self, Chain chain, const TokenSpanC* spans, Py_ssize_t first, Py_ssize_t own_stop
    ) except -1:
        """Adds the listed phrases that start here and reach past this token or number."""
        cdef const WordC* word = chain.words[first]
        cdef uint64_t spelling = word.spelling, identity = mix(0, word.identity), key
        cdef int flags = word.flags
        cdef Py_ssize_t last
        for last in range(first + 1, min(first + MAX_PHRASE_TOKENS, chain.n_words)):
            word = chain.words[last]
            if not word.flags & IN_PHRASE or not _touch(spans, last):
                break
            # No phrase may end inside a later number, where no node starts.
            if last >= own_stop and word.flags & NUMERAL:
                break
            flags |= word.flags
            identity = mix(identity, word.identity)
            key = mix(spelling * word.base_factor + word.base_spelling, 0)
            spelling = spelling * word.spelling_factor + word.spelling
            if last < own_stop or not flags & HAS_KANJI:
                continue
            if not (
                self._phrase_keys.may_hold(mix(spelling, 0))
                or word.flags & INFLECTED and self._phrase_keys.may_hold(key)
            ):
                continue
            site = self._spans.get(identity, self)
            if site is self:
                site = self.maker.phrase(self._words_of(chain, first, last + 1))
                self._remember(identity, site)
            if site is not None:
                chain.held.append(site)
                chain.add_site(<Site>site, first, last + 1)
        return 0

    cdef list _words_of(self, Chain chain, Py_ssize_t first, Py_ssize_t stop):
        return [<Word>chain.word_objects[index] for index in range(first, stop)]

    cdef Site _remember(self, uint64_t key, Site site):
        if len(self._spans) >= MAX_CACHED:
            self._spans = {}
        self._spans[key] = site
        return site
