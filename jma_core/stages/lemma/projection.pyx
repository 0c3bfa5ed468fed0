"""Carries readings chosen for UniDic's words over to other tokens of the same text.

This serves ipadic and juman, merged compounds, and Docs that another tokenizer made.
"""

cimport cython
from libc.stdint cimport uint64_t

from ...base.arena cimport Arena
from ...base.literals cimport utf8
from ...base.scripts cimport has_kanji
from ...base.strings cimport Str, cut, either, lit, no_str, same, starts_with
from ...base.table cimport Table, mix
from ...lattice.entry cimport EntryC, kept_entry
from ...lattice.tokens cimport Tokens
from .choices cimport FullWordC, HomographC, HomographsC
from .counting cimport number_like
from .guesses cimport guess_goshu, joined
from .homographs cimport GOSHU, LEMMA_READING, PRONUNCIATION, copy_of, is_name, with_tag_of
from .reader cimport kept_token, token_key
from .sharing cimport share_out
from .spellings cimport base_reading, is_alphabetic, plain_spelling, pronunciation_of
from .words cimport WordMaker

cdef enum:
    MAX_SHARED_TOKENS = 12
    MOST_BYTES = 1 << 23


cdef struct RunsC:         # the shortest runs of both paths that cover the same text
    Py_ssize_t first
    Py_ssize_t stop
    Py_ssize_t source_first
    Py_ssize_t source_stop


cdef struct PiecesC:
    Str* spellings
    const EntryC** entries
    Py_ssize_t size


cdef bint _next_runs(Tokens own, Tokens source, RunsC* runs) noexcept:
    cdef Py_ssize_t at = runs.stop, other = runs.source_stop
    while at < own.length and other < source.length:
        # One of them may have skipped white space that the other keeps.
        if own.spans[at].end <= source.spans[other].start:
            at += 1
        elif source.spans[other].end <= own.spans[at].start:
            other += 1
        else:
            break
    else:
        return False
    runs[0] = RunsC(at, at + 1, other, other + 1)
    while own.spans[at].end != source.spans[other].end:
        if at + 1 < own.length and own.spans[at + 1].start < source.spans[other].end:
            at += 1
        elif other + 1 < source.length and source.spans[other + 1].start < own.spans[at].end:
            other += 1
        else:
            break
    runs.stop, runs.source_stop = at + 1, other + 1
    return True


def aligned(Tokens own not None, Tokens unidic not None):
    """Returns (first, stop) in each path, for each pair of runs that cover the same text."""
    cdef RunsC runs = RunsC(0, 0, 0, 0)
    cdef list found = []
    while _next_runs(own, unidic, &runs):
        found.append((runs.first, runs.stop, runs.source_first, runs.source_stop))
    return found


@cython.final
cdef class Projector:
    """`own` makes words of the tokens' dictionary, and may be `unidic`. Nothing else may use
    either. Threads may share a Projector.
    """

    cdef cython.pymutex _lock
    cdef WordMaker _own, _unidic
    cdef Arena _results
    cdef Table _projected  # by key: the address of the entries, of which NULL changes nothing

    def __cinit__(self, WordMaker own not None, WordMaker unidic not None):
        self._own, self._unidic, self._results, self._projected = own, unidic, Arena(), Table()

    def rewrite(self, Tokens own not None, Tokens unidic not None):
        cdef RunsC runs = RunsC(0, 0, 0, 0)
        cdef const EntryC** entries
        cdef uint64_t key
        cdef Py_ssize_t index
        with self._lock:
            if self._results.n_bytes > MOST_BYTES:
                self._results, self._projected = Arena(), Table()
            while _next_runs(own, unidic, &runs):
                key = runs.stop - runs.first
                for index in range(runs.first, runs.stop):
                    key = mix(key, token_key(own, index))
                for index in range(runs.source_first, runs.source_stop):
                    key = mix(key, token_key(unidic, index))
                entries = <const EntryC**>self._projected.pointer(key)
                if entries == NULL:
                    entries = self._remember(own, unidic, runs)
                    self._projected.put(key, <size_t>entries)
                for index in range(runs.first, runs.stop):
                    if entries[0] != NULL:
                        own.spans[index].entry = (
                            entries[0].id if entries[0].id >= 0
                            else own.borrow_entry(entries[0], self._results)
                        )
                    entries += 1

    cdef const EntryC** _remember(self, Tokens own, Tokens unidic, RunsC runs) except NULL:
        cdef Py_ssize_t index
        cdef EntryC* kept
        self._own.forget()
        cdef PiecesC run = self._pieces(own, runs.first, runs.stop)
        cdef PiecesC source = self._pieces(unidic, runs.source_first, runs.source_stop)
        cdef const EntryC** entries = <const EntryC**>self._results.alloc(
            run.size * sizeof(EntryC*)
        )
        self._project(run, source, entries)
        for index in range(run.size):
            if entries[index] == run.entries[index]:
                entries[index] = NULL
            else:
                kept = <EntryC*>kept_entry(self._results, entries[index], True)
                kept.id, entries[index] = entries[index].id, kept
        return entries

    cdef PiecesC _pieces(self, Tokens tokens, Py_ssize_t first, Py_ssize_t stop) except *:
        cdef Arena arena = self._own.memory
        cdef Py_ssize_t index, size = stop - first
        cdef PiecesC pieces = PiecesC(
            <Str*>arena.alloc(size * sizeof(Str)),
            <const EntryC**>arena.alloc(size * sizeof(EntryC*)), size,
        )
        for index in range(size):
            pieces.entries[index] = kept_token(
                self._own, tokens, first + index, pieces.spellings + index
            )
        return pieces

    cdef int _project(self, PiecesC run, PiecesC source, const EntryC** entries) except -1:
        cdef Arena arena = self._own.memory
        cdef bint is_same_word = run.size == source.size == 1, is_unidic = self._own is self._unidic
        cdef bint has_parts, has_user_reading = False
        cdef const EntryC* token = run.entries[0]
        cdef const EntryC* read = source.entries[0]
        cdef HomographC parts[MAX_SHARED_TOKENS]
        cdef EntryC* silent
        cdef Str moved = no_str()
        cdef Py_ssize_t index
        for index in range(run.size):
            has_user_reading |= run.entries[index].is_user and run.entries[index].reading.size > 0
        if is_same_word and has_user_reading and is_unidic:
            entries[0] = token
        elif is_same_word and not has_user_reading and not token.tag.size:
            entries[0] = read if is_unidic else copy_of(arena, read)
        elif is_same_word and not has_user_reading and is_unidic:
            entries[0] = with_tag_of(arena, read, token)
        elif is_same_word and not has_user_reading and same(read.pronunciation, lit("")):
            entries[0] = silent = copy_of(arena, token)
            silent.reading, silent.pronunciation = read.reading, read.pronunciation
        elif is_same_word and not has_user_reading and _agrees(token, read):
            entries[0] = self._completed(run.spellings[0], token, source)
        else:
            has_parts = not has_user_reading and self._share(run, source, parts)
            if has_parts and run.size > 1:
                moved = _moved_words(source)
            if run.size > 1 or not has_parts:
                source.size = 0
            for index in range(run.size):
                token = run.entries[index]
                if has_parts:
                    token = with_tag_of(arena, parts[index].entry, token)
                elif token.is_unknown and not token.reading.size:
                    token = self._own.word(run.spellings[index], token).usual.entry
                entries[index] = self._completed(run.spellings[index], token, source)
            if moved.size:
                entries[run.size - 1] = silent = copy_of(arena, entries[run.size - 1])
                silent.pronunciation = arena.concat(silent.pronunciation, moved)
        return 0

    cdef bint _share(self, PiecesC run, PiecesC source, HomographC* parts) except -1:
        """Gives the run's words as the source reads them, unless they keep their own readings."""
        cdef WordMaker own = self._own
        cdef const FullWordC* words[MAX_SHARED_TOKENS]
        cdef Str reading = no_str()
        cdef bint is_number = False, is_listed = True, is_new = False
        cdef bint is_one_word = not source.entries[0].is_unknown
        cdef Py_ssize_t index
        for index in range(source.size):
            if source.entries[index].reading.data == NULL:
                if is_alphabetic(source.spellings[index], True):
                    return False
            reading = own.memory.concat(reading, source.entries[index].reading)
            is_number |= same(source.entries[index].tag, utf8("名詞-数詞"))
            is_one_word &= not (index and has_kanji(source.spellings[index]))
        if not reading.size or run.size > MAX_SHARED_TOKENS:
            return False
        for index in range(run.size):
            words[index] = own.word(run.spellings[index], run.entries[index])
            is_number |= own.rules.is_numeral(words[index].surface)
            is_listed &= words[index].usual.id >= 0 and words[index].usual.entry.reading.size > 0
        if is_number and source.size <= 2 and run.size > 1:
            if number_like(own, words, run.size, reading, parts):
                return True
        if not share_out(own, words, run.size, reading, parts):
            return False
        if run.size == source.size == 1:
            _take_lemma(words[0].homographs, source.entries[0], parts)
        for index in range(run.size):
            is_new |= parts[index].id < 0
        # What the dictionary says of a whole word beats a reading put together from its pieces,
        # and one guessed for a word that UniDic lacks.
        return not (is_listed and is_new) or is_number or is_one_word

    cdef const EntryC* _completed(
        self, Str surface, const EntryC* token, PiecesC source
    ) except NULL:
        """Adds what UniDic knows of the word. `source` is its UniDic words, if they are known."""
        if not token.reading.size:
            return token
        cdef Arena arena = self._own.memory
        cdef Str reading = token.reading, spelling = plain_spelling(arena, surface)
        cdef Str of_base = base_reading(arena, spelling, reading, token), said = no_str()
        cdef const EntryC* word = _head_of(source, token)
        cdef EntryC* entry = copy_of(arena, token)
        cdef Py_ssize_t index
        if word == NULL and token.lemma_reading.size and self._own.rules.is_numeral(spelling):
            word = token  # the rules have given it its values
        if word == NULL:
            word = self._look_up(either(token.lemma, spelling), of_base)
        if word == NULL:
            word = self._look_up(spelling, reading)
        for index in range(source.size):
            said = arena.concat(said, source.entries[index].pronunciation)
        if word != NULL and same(word.reading, reading):
            said = either(said, word.pronunciation)
        entry.pronunciation = either(said, token.pronunciation)
        if not entry.pronunciation.size:
            entry.pronunciation = pronunciation_of(arena, spelling, reading)
        entry.lemma_reading = of_base if word == NULL else word.lemma_reading
        if word != NULL:
            entry.goshu = word.goshu
        elif is_name(token):
            entry.goshu = utf8("固")
        elif source.size:
            entry.goshu = joined(arena, source.entries, source.size).goshu
        elif not token.goshu.size:
            entry.goshu = guess_goshu(arena, self._unidic.model, spelling, reading)
        if token.is_user:
            entry.pronunciation = either(token.pronunciation, entry.pronunciation)
            entry.lemma_reading = either(token.lemma_reading, entry.lemma_reading)
            entry.goshu = either(token.goshu, entry.goshu)
            return entry
        self._own.homographs.revise(arena, entry, PRONUNCIATION | LEMMA_READING | GOSHU)
        if word != NULL:
            entry.accent = word.accent
        if word != NULL and not is_name(token):
            entry.norm = word.norm
        if word != NULL and not token.tag.size:
            entry.lemma = word.lemma
        return entry

    cdef const EntryC* _look_up(self, Str spelling, Str reading) except? NULL:
        cdef HomographsC found = self._unidic.homographs.find(self._own.memory, &spelling, 1)
        cdef int index
        for index in range(found.size):
            if same(found.items[index].entry.reading, reading):
                if not is_name(found.items[index].entry):
                    return found.items[index].entry
        return NULL


cdef bint _agrees(const EntryC* token, const EntryC* read) noexcept:
    """Most tokens are read rightly already, and their homographs need not be looked at."""
    return token.reading.size and same(token.reading, read.reading) and (
        not token.inflection_form.size or same(token.lemma, read.lemma)
    )


cdef void _take_lemma(HomographsC homographs, const EntryC* read, HomographC* part) noexcept:
    """The reading alone does not tell the き of きる from that of くる."""
    cdef const EntryC* entry
    cdef int index
    for index in range(0 if same(part.entry.lemma, read.lemma) else homographs.size):
        entry = homographs.items[index].entry
        if (
            entry.inflection_form.size and same(entry.inflection_form, part.entry.inflection_form)
            and same(entry.reading, part.entry.reading) and same(entry.lemma, read.lemma)
        ):
            part[0] = homographs.items[index]
            return


cdef Str _moved_words(PiecesC source) noexcept:
    """What a number says beyond its reading: the エン of ¥1,500."""
    cdef const EntryC* last = source.entries[source.size - 1]
    if last.pronunciation.size > last.reading.size > 0 and same(last.tag, utf8("名詞-数詞")):
        return cut(last.pronunciation, last.reading.size, last.pronunciation.size)
    return no_str()


cdef const EntryC* _head_of(PiecesC source, const EntryC* entry) noexcept:
    """The one UniDic word that a token is, its endings aside: Juman's 行った is 行っ and た."""
    cdef Py_ssize_t index
    cdef Str tag
    if not source.size or source.size > 1 and entry.tag.size and not entry.inflection_form.size:
        return NULL
    for index in range(1, source.size):
        tag = source.entries[index].tag
        if not (
            starts_with(tag, utf8("助動詞")) or starts_with(tag, utf8("助詞"))
            or starts_with(tag, utf8("形状詞-助動詞語幹"))
        ):
            return NULL
    return source.entries[0]
