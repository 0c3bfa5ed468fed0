"""Chooses the readings of UniDic tokens: finds their words, numbers and phrases."""

from cpython.memoryview cimport PyMemoryView_GET_BUFFER
from cpython.unicode cimport PyUnicode_DATA, PyUnicode_KIND, PyUnicode_READ
from libc.stdint cimport int64_t, uint32_t, uint64_t

from ...base.arena cimport Arena
from ...base.buffer cimport prefetch
from ...base.strings cimport (
    Str, count_chars, hash_of, lit, no_str, same, starts_with, to_python,
)
from ...base.table cimport Table, mix
from ...lattice.entry cimport EntryC, kept_entry
from ...lattice.tokens cimport Tokens, TokenSpanC
from .chain cimport Chain, NodeC, Scorer
from .choices cimport (
    ASCII, COUNTED, CUE, DIGITS, FOREIGN, GENITIVE, HAS_KANJI, IN_PHRASE, INFLECTED, LATIN,
    MAX_PHRASE_TOKENS, NUMERAL, SIGN, STARTS_PHRASE, AlternativesC, FullWordC, WordC,
    choices_of, sound_change_of,
)
from .counters cimport SurroundingsC
from .guesses cimport MAX_GUESSED_CHARS, GuessC, joined, no_guess
from .homographs cimport PieceC
from .signs cimport PassageC, SaidC, currency_before, layout_of, number_stop, sign_said
from .spans cimport read_as, read_latin_words, read_number, read_phrase
from .spellings cimport normalized
from .weights cimport ModelTables, extended
from .words cimport WordMaker

cdef uint64_t _FACTORS[256]  # what a spelling of this many characters multiplies a hash by
_FACTORS[0] = 1
for _n in range(1, 256):
    _FACTORS[_n] = extended(_FACTORS[_n - 1], Str("\0", 1))


cdef inline bint _touch(const TokenSpanC* spans, Py_ssize_t index) noexcept:
    return spans[index - 1].end == spans[index].start


cdef uint64_t token_key(Tokens tokens, Py_ssize_t index) except? 0:
    """Is the same for tokens of one spelling and entry, whatever user words their lexicons have."""
    cdef TokenSpanC span = tokens.spans[index]
    cdef uint64_t key = span.entry
    cdef EntryC entry
    cdef Py_ssize_t at
    if span.entry < 0:
        key = tokens.made_up(span.entry).key
    elif span.entry >= tokens.entries.first_user_entry:
        tokens.values_at(index, &entry)
        key = mix(mix(hash_of(entry.feature), hash_of(entry.reading)), hash_of(entry.lemma))
    for at in range(span.start, span.end):
        key = mix(key, PyUnicode_READ(PyUnicode_KIND(tokens.text), PyUnicode_DATA(tokens.text), at))
    return key


cdef const EntryC* kept_token(
    WordMaker maker, Tokens tokens, Py_ssize_t index, Str* written
) except NULL:
    """Gives a token's entry and spelling, in the maker's memory. A dictionary's word is spelled
    as it is listed, so that a variant is read as the word that it stands for.
    """
    cdef EntryC* entry = <EntryC*>maker.memory.alloc(sizeof(EntryC))
    cdef TokenSpanC span = tokens.spans[index]
    tokens.values_at(index, entry)
    if not 0 <= span.entry < tokens.entries.first_user_entry:
        entry = <EntryC*>kept_entry(maker.memory, entry, True)
    if entry.spelling.size:
        written[0] = entry.spelling
    else:
        written[0] = maker.memory.of_span(tokens.text, span.start, span.end)
    return entry


cdef void _unvoice(Chain chain, const AlternativesC* among) noexcept:
    """No compound spans white space, so the last word's voiced choices become their plain ones."""
    cdef NodeC* nodes = chain.nodes + chain.n_nodes - among.n_choices
    cdef const EntryC* entry
    cdef int index, other
    for index in range(among.n_choices):
        entry = among.notes[index].entries[0]
        if starts_with(sound_change_of(entry), lit("voiced")):
            for other in range(among.n_choices):
                if same(among.notes[other].entries[0].reading, entry.lemma_reading):
                    nodes[index].choice = nodes[other].choice


cdef class Reader(WordMaker):
    """Threads may share one. `stored` is what `convert_words` gave for this dictionary and model.

    Other words, numbers and phrases have no end, so they are forgotten past `most_bytes`.
    """

    def __init__(
        self, lexicon, ModelTables model not None, dict stored=None, Py_ssize_t most_bytes=1 << 22
    ):
        super().__init__(lexicon, model)
        self._scorer = Scorer(model, self.homographs)
        self._chain, self._most_bytes = Chain(self._scorer), most_bytes
        self._words, self._spans, self._described = Table(), Table(), {}
        if stored is not None:
            places, words = self._stored_views = [
                memoryview(stored["places"]), memoryview(stored["words"])
            ]
            self._stored_places = <const uint32_t*>PyMemoryView_GET_BUFFER(places).buf
            self._stored_words = <const uint64_t*>PyMemoryView_GET_BUFFER(words).buf

    def read(self, Tokens tokens not None, bint or_give_up=False):
        """Rewrites the tokens' entries. With `or_give_up`, returns False instead if some token
        is not of this dictionary's making.
        """
        with self._lock:
            self._prepare(tokens)
            if self._find_words(self._chain, tokens, False) & FOREIGN and or_give_up:
                return False
            self._link(self._chain, tokens, True)
            self._write_best(self._chain, tokens)
        return True

    def has_foreign(self, Tokens tokens not None):
        with self._lock:
            self._prepare(tokens)
            return self._find_words(self._chain, tokens, False) & FOREIGN != 0

    def chain(self, Tokens tokens not None, bint with_phrases=True):
        """Returns the tokens' lattice."""
        cdef Chain chain = Chain(self._scorer)
        with self._lock:
            self._prepare(tokens)
            self._find_words(chain, tokens, True)
            chain.held, chain.described = [self, self.memory], self._described
            self._link(chain, tokens, with_phrases)
        return chain

    cdef int forget(self) except -1:
        # A new arena, since Tokens and Chains may hold the old one.
        self.memory, self._words, self._spans, self._described = Arena(), Table(), Table(), {}
        return 0

    cdef GuessC compose(self, Str surface) except *:
        cdef PieceC pieces[MAX_GUESSED_CHARS]
        cdef TokenSpanC spans[MAX_GUESSED_CHARS]
        cdef const EntryC* entries[MAX_GUESSED_CHARS]
        cdef int index, n_pieces = self.homographs.cheapest_pieces(self.memory, surface, pieces)
        if not n_pieces:
            return no_guess()
        for index in range(n_pieces):
            spans[index] = TokenSpanC(
                count_chars(Str(surface.data, pieces[index].start_byte)),
                count_chars(Str(surface.data, pieces[index].end_byte)), pieces[index].entry, 0,
            )
        cdef Tokens tokens = Tokens.create(
            to_python(surface), self.homographs.entries, spans, n_pieces
        )
        cdef Chain chain = Chain.__new__(Chain, self._scorer)
        cdef EntryC* values = <EntryC*>self.memory.alloc(n_pieces * sizeof(EntryC))
        self._find_words(chain, tokens, False)
        self._link(chain, tokens, True)
        self._write_best(chain, tokens)
        for index in range(n_pieces):
            tokens.values_at(index, values + index)
            if values[index].reading.data == NULL:
                return no_guess()
            entries[index] = values + index
        cdef GuessC whole = joined(self.memory, entries, n_pieces)
        whole.goshu = self.memory.keep(whole.goshu)
        return whole

    cdef int _prepare(self, Tokens tokens) except -1:
        if tokens.entries.origin is not self.homographs.entries.origin:
            raise ValueError("These tokens come from another lexicon.")
        if self.memory.n_bytes > self._most_bytes:
            self.forget()
        return 0

    cdef int _find_words(self, Chain chain, Tokens tokens, bint in_full) except -1:
        """Returns all the words' flags together."""
        cdef uint32_t n_stored = self.homographs.n_words
        cdef Py_ssize_t index
        cdef int flags = 0
        cdef uint32_t entry_id
        if in_full or self._stored_places == NULL:
            n_stored = 0
        chain.start(tokens.length)
        # The search has pushed these out of the cache, so ask for all of them before using any.
        for index in range(tokens.length):
            entry_id, chain.words[index] = tokens.spans[index].entry, NULL
            if entry_id < n_stored and self._stored_places[entry_id]:
                chain.words[index] = <const WordC*>(
                    self._stored_words + self._stored_places[entry_id]
                )
                prefetch(chain.words[index])
                prefetch(<const char*>chain.words[index] + 64)
                prefetch(<const char*>chain.words[index] + sizeof(WordC) + 31)
        for index in range(tokens.length):
            if chain.words[index] == NULL:
                chain.words[index] = self._full_word(tokens, index).packed
            flags |= chain.words[index].flags
        return flags

    cdef const FullWordC* _full_word(self, Tokens tokens, Py_ssize_t index) except NULL:
        cdef uint64_t key = token_key(tokens, index)
        cdef const FullWordC* word = <const FullWordC*>self._words.pointer(key)
        cdef const EntryC* entry
        cdef Str written
        if word == NULL:
            entry = kept_token(self, tokens, index, &written)
            word = self.word(written, entry)
            self._words.put(key, <size_t>word)
        return word

    cdef const FullWordC** _full_words(
        self, Tokens tokens, Py_ssize_t first, Py_ssize_t stop
    ) except NULL:
        cdef const FullWordC** words = <const FullWordC**>self.memory.alloc(
            (stop - first) * sizeof(FullWordC*)
        )
        cdef Py_ssize_t index
        for index in range(first, stop):
            words[index - first] = self._full_word(tokens, index)
        return words

    cdef int _link(self, Chain chain, Tokens tokens, bint with_phrases) except -1:
        cdef Py_ssize_t first = 0, stop
        cdef PassageC passage = PassageC(
            PyUnicode_KIND(tokens.text), PyUnicode_DATA(tokens.text), len(tokens.text),
            tokens.spans, chain.words, chain.n_words,
        )
        cdef SaidC said
        cdef int flags
        self._prefetch_phrases(chain)
        while first < chain.n_words:
            stop, flags = 0, chain.words[first].flags
            if flags & (LATIN | DIGITS) and flags & ASCII and self.lists is not None:
                stop = self._add_latin(chain, tokens, first)
            if not stop and flags & (NUMERAL | COUNTED):
                stop = self._add_number(chain, tokens, &passage, first)
            if not stop and flags & SIGN:
                said = sign_said(&passage, first)
                if said.reading.size:
                    self._add_said(chain, tokens, first, said)
                    first += 1
                    continue
            if not stop:
                stop = first + 1
                chain.add(&chain.words[first].alternatives, first, stop)
                if first and not _touch(tokens.spans, first) and self.lists is not None:
                    if chain.words[first].alternatives.n_choices > 1:
                        _unvoice(chain, &self._full_word(tokens, first).packed.alternatives)
            if with_phrases and flags & STARTS_PHRASE:
                self._add_phrases(chain, tokens, &passage, first, stop)
            first = stop
        chain.finish()
        return 0

    cdef void _prefetch_phrases(self, Chain chain) noexcept:
        cdef Py_ssize_t first, last
        cdef uint64_t spelling
        cdef const WordC* word
        for first in range(chain.n_words):
            spelling = chain.words[first].spelling
            if not chain.words[first].flags & STARTS_PHRASE:
                continue
            for last in range(first + 1, min(first + MAX_PHRASE_TOKENS, chain.n_words)):
                word = chain.words[last]
                if not word.flags & IN_PHRASE:
                    break
                spelling = spelling * _FACTORS[word.n_chars] + word.spelling
                self.model.expect_phrase(mix(spelling, 0))

    cdef Py_ssize_t _add_latin(self, Chain chain, Tokens tokens, Py_ssize_t first) except -1:
        """Adds a listed Latin word of several tokens, and returns its stop; or 0."""
        cdef Py_ssize_t index, stop = first + 1
        cdef int flags = chain.words[first].flags
        cdef uint64_t key
        cdef int64_t found
        while stop < chain.n_words and chain.words[stop].flags & ASCII:
            if not _touch(tokens.spans, stop):
                break
            flags |= chain.words[stop].flags
            stop += 1
            if stop > first + MAX_PHRASE_TOKENS:
                return 0
        while stop > first + 1 and flags & LATIN:
            key = LATIN
            for index in range(first, stop):
                key = mix(key, <size_t>chain.words[index])
            found = self._spans.get(key)
            if found < 0:
                found = <size_t>read_latin_words(
                    self, self._full_words(tokens, first, stop), stop - first
                )
                self._spans.put(key, found)
            if found:
                chain.add(<const AlternativesC*><size_t>found, first, stop)
                return stop
            # Only punctuation may be left over: C++, is listed without its comma.
            stop -= 1
            if chain.words[stop].flags & (LATIN | DIGITS):
                break
        return 0

    cdef int _add_said(self, Chain chain, Tokens tokens, Py_ssize_t index, SaidC said) except -1:
        cdef uint64_t key = mix(SIGN + said.is_moved, <size_t>chain.words[index])
        key = mix(key, hash_of(said.reading))
        cdef const AlternativesC* sign = <const AlternativesC*>self._spans.pointer(key)
        if sign == NULL:
            sign = read_as(self, self._full_words(tokens, index, index + 1)[0], said)
            self._spans.put(key, <size_t>sign)
        return chain.add(sign, index, index + 1)

    cdef Py_ssize_t _unit_stop(
        self, Chain chain, Tokens tokens, Py_ssize_t first, Str* spelling
    ) except -1:
        """Finds a unit of two or three tokens, such as m² and km/h. Returns its stop, or 0."""
        cdef Py_ssize_t stop = first + 1
        while stop < min(first + 3, chain.n_words) and _touch(tokens.spans, stop) and (
            chain.words[stop].flags & ASCII or chain.words[stop].spelling in (0xB2, 0xB3)
        ):
            stop += 1
        while stop > first + 1:
            spelling[0] = normalized(self.memory, self.memory.of_span(
                tokens.text, tokens.spans[first].start, tokens.spans[stop - 1].end
            ))
            if self.rules.rows(spelling[0]):
                return stop
            stop -= 1
        spelling[0] = no_str()
        return 0

    cdef Py_ssize_t _add_number(
        self, Chain chain, Tokens tokens, const PassageC* passage, Py_ssize_t first
    ) except -1:
        """Adds the number that starts here, and returns its stop; or 0 for a word in kanji
        by itself, which the dictionary knows better.
        """
        cdef const WordC** words = chain.words
        cdef Py_ssize_t index, n_words = chain.n_words, unit_stop = 0
        cdef bint has_counter
        cdef Py_ssize_t stop = number_stop(passage, first, &has_counter)
        cdef bint has_previous = has_counter and first > 0 and words[first - 1].flags & CUE != 0
        if stop == first + 1 and not has_previous and not words[first].flags & DIGITS:
            return 0
        cdef bint has_following = has_counter and stop < n_words and words[stop].flags & CUE != 0
        cdef bint is_fraction = (
            has_counter and stop + 1 < n_words and words[stop].flags & GENITIVE != 0
            and words[stop + 1].flags & NUMERAL != 0
        )
        cdef SurroundingsC around = SurroundingsC(
            lit(""), lit(""), is_fraction, layout_of(passage, first, stop, has_counter),
            currency_before(passage, first), no_str(),
        )
        if has_counter and not words[stop - 1].flags & (HAS_KANJI | COUNTED):
            unit_stop = self._unit_stop(chain, tokens, stop - 1, &around.unit)
        cdef uint64_t key = 1 + has_previous + 2 * has_following + 4 * is_fraction
        key = mix(key + 8 * around.layout, <size_t>around.currency.data)
        for index in range(first - has_previous, max(stop + has_following, unit_stop)):
            key = mix(key, <size_t>words[index])
        cdef const AlternativesC* number = <const AlternativesC*>self._spans.pointer(key)
        if number == NULL:
            if has_previous:
                around.previous = self._full_words(tokens, first - 1, first)[0].surface
            if has_following:
                around.following = self._full_words(tokens, stop, stop + 1)[0].surface
            number = read_number(
                self, self._full_words(tokens, first, stop), stop - first, has_counter,
                around,
            )
            self._spans.put(key, <size_t>number)
        chain.add(number, first, stop)
        for index in range(stop, unit_stop):
            self._add_said(chain, tokens, index, SaidC(lit(""), False))
        return max(stop, unit_stop)

    cdef int _add_phrases(
        self, Chain chain, Tokens tokens, const PassageC* passage, Py_ssize_t first,
        Py_ssize_t own_stop,
    ) except -1:
        """Adds the listed phrases that start here and reach past this token or number."""
        cdef const WordC* word = chain.words[first]
        cdef uint64_t spelling = word.spelling, identity = mix(0, <size_t>word), base
        cdef int flags = word.flags
        cdef Py_ssize_t last, number_end = 0
        cdef int64_t phrase
        cdef bint has_counter
        for last in range(first + 1, min(first + MAX_PHRASE_TOKENS, chain.n_words)):
            word = chain.words[last]
            if not word.flags & IN_PHRASE or not _touch(tokens.spans, last):
                break
            # No phrase may end inside a later number or Latin word, where no node starts.
            if word.flags & ASCII and self.lists is not None:
                break
            if last >= max(own_stop, number_end) and word.flags & NUMERAL:
                if self.lists is None:
                    break
                number_end = number_stop(passage, last, &has_counter)
            flags |= word.flags
            identity = mix(identity, <size_t>word)
            base = spelling * _FACTORS[word.n_base_chars] + word.base_spelling
            spelling = spelling * _FACTORS[word.n_chars] + word.spelling
            if last < max(own_stop, number_end - 1) or not flags & HAS_KANJI or not (
                self.model.may_list(mix(spelling, 0))
                or word.flags & INFLECTED and self.model.may_list(mix(base, 0))
            ):
                continue
            phrase = self._spans.get(identity)
            if phrase < 0:
                phrase = <size_t>read_phrase(
                    self, self._full_words(tokens, first, last + 1), last + 1 - first
                )
                self._spans.put(identity, phrase)
            if phrase:
                chain.add(<const AlternativesC*><size_t>phrase, first, last + 1)
        return 0

    cdef int _write_best(self, Chain chain, Tokens tokens) except -1:
        cdef const NodeC* node
        cdef const AlternativesC* among
        cdef const EntryC** entries
        cdef Py_ssize_t token, best
        chain.score()
        best = chain.best_last_node()
        while best >= 0:
            node = chain.nodes + best
            among, best = node.among, node.previous
            if not among.rewrites:
                continue
            if node.choice.entry >= 0:
                tokens.spans[node.first].entry = node.choice.entry
                continue
            if among.notes == NULL:
                among = &self._full_word(tokens, node.first).packed.alternatives
            entries = among.notes[node.choice - choices_of(node.among)].entries
            for token in range(node.stop - node.first):
                if entries[token].id >= 0:
                    tokens.spans[node.first + token].entry = entries[token].id
                    continue
                if not entries[token].key:
                    entries[token] = kept_entry(self.memory, entries[token], False)
                tokens.spans[node.first + token].entry = tokens.borrow_entry(
                    entries[token], self.memory
                )
        return 0
