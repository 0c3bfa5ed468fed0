"""Gives the tokens of a number and its counter their parts of its reading."""

from ...base.arena cimport Arena
from ...base.literals cimport utf8
from ...base.strings cimport Str, count_chars, cut, either, ends_with, find, last_char, lit, same
from ...lattice.entry cimport EntryC
from .choices cimport (
    COUNTED, DIGITS, NAME_ROLE, NUMERAL, FullWordC, HomographC, role_of, sound_change_of,
)
from .counters cimport CounterC, NumeralC
from .homographs cimport GOSHU, LEMMA_READING, PRONUNCIATION, READING, copy_of, made_up
from .numbers cimport SpokenC, pronounce_number, speak, together
from .spellings cimport MAX_SOUND_CHANGES, pronunciation_of, sound_changes
from .words cimport WordMaker


cdef Str spelling_of(Arena arena, const FullWordC** words, Py_ssize_t n_words) except *:
    cdef Str* surfaces = <Str*>arena.alloc(n_words * sizeof(Str))
    cdef Py_ssize_t index
    for index in range(n_words):
        surfaces[index] = words[index].surface
    return together(arena, surfaces, n_words)


cdef CountC count_of(
    WordMaker maker, const FullWordC** words, Py_ssize_t n_words, bint has_counter
) except *:
    cdef Str spelling = spelling_of(maker.memory, words, n_words), last = words[n_words - 1].surface
    cdef Py_ssize_t at = spelling.size - (last.size if has_counter else 0)
    if words[n_words - 1].packed.flags & COUNTED:
        at = spelling.size - last.size + maker.rules.counter_start(last)
    return CountC(cut(spelling, 0, at), cut(spelling, at, spelling.size))


cdef Str whole_reading(Arena arena, const SpokenC* spoken) except *:
    return arena.concat(together(arena, spoken.sounds, spoken.n_chars), spoken.counter)


cdef CounterC regular_counter(WordMaker maker, const FullWordC* word) noexcept:
    cdef const EntryC* plain = word.usual.entry
    cdef int index
    if not plain.reading.size:
        return maker.rules.regular_counter(lit(""), utf8("漢"))
    for index in range(word.packed.alternatives.n_choices):
        if not sound_change_of(word.packed.alternatives.notes[index].entries[0]).size:
            plain = word.packed.alternatives.notes[index].entries[0]
            break
    return maker.rules.regular_counter(either(plain.reading, word.usual.entry.reading), plain.goshu)


cdef Py_ssize_t spoken_parts(
    WordMaker maker, const FullWordC** words, Py_ssize_t n_words, const SpokenC* spoken,
    const CounterC* counter, HomographC* parts,
) except -1:
    """Writes every word's part, and returns how many of them the rules read."""
    cdef Arena arena = maker.memory
    cdef Py_ssize_t index, n_chars, at = 0
    for index in range(n_words - (counter != NULL)):
        n_chars = min(count_chars(words[index].surface), spoken.n_chars - at)
        parts[index] = _numeral(maker, words[index], spoken, at, n_chars)
        at += n_chars
    if counter == NULL:
        return n_words
    parts[n_words - 1] = words[n_words - 1].usual
    if not spoken.counter.size:
        return n_words - 1
    # The last word may have the end of the number in it.
    cdef Str reading = together(arena, spoken.sounds + at, spoken.n_chars - at)
    parts[n_words - 1] = _counted(
        maker, words[n_words - 1], counter, arena.concat(reading, spoken.counter), spoken.is_native
    )
    return n_words


cdef bint number_like(
    WordMaker maker, const FullWordC** words, Py_ssize_t n_words, Str reading, HomographC* parts
) except -1:
    """Gives the words their parts of a number's reading, if some row of the rules can."""
    cdef CountC count = count_of(
        maker, words, n_words, not maker.rules.is_numeral(words[n_words - 1].surface)
    )
    cdef const CounterC* counter = maker.rules.rows(count.unit)
    cdef SpokenC spoken
    while counter != NULL or not count.unit.size:
        spoken = speak(maker.memory, maker.rules, count.number, counter)
        if same(whole_reading(maker.memory, &spoken), reading):
            spoken_parts(maker, words, n_words, &spoken, counter, parts)
            return True
        if counter == NULL:
            break
        counter = counter.next_row
    return False


cdef HomographC _numeral(
    WordMaker maker, const FullWordC* word, const SpokenC* spoken, Py_ssize_t first_char,
    Py_ssize_t n_chars,
) except *:
    cdef Arena arena = maker.memory
    cdef const EntryC* known
    cdef Py_ssize_t index
    for index in range(first_char, first_char + n_chars):
        if spoken.sounds[index].data != NULL:
            break
    else:
        return word.usual
    cdef Str reading = together(arena, spoken.sounds + first_char, n_chars)
    cdef Str said = reading
    if spoken.said != NULL:
        said = together(arena, spoken.said + first_char, n_chars)
        if find(word.surface, lit("/")) >= 0:
            reading = said
    for index in range(0 if word.packed.flags & DIGITS or spoken.said else word.homographs.size):
        known = word.homographs.items[index].entry
        if same(known.reading, reading) and (
            same(known.tag, utf8("名詞-数詞")) or same(known.tag, word.usual.entry.tag)
        ):
            return word.homographs.items[index]
    cdef EntryC* entry = copy_of(arena, word.usual.entry)
    if not same(entry.reading, reading):
        entry.accent = -1
    entry.reading = entry.lemma_reading = reading
    entry.pronunciation = pronounce_number(arena, maker.rules, said)
    if not spoken.is_native:
        entry.lemma_reading = together(arena, spoken.plain_sounds + first_char, n_chars)
    cdef const NumeralC* alone = maker.rules.numeral(last_char(word.surface))
    if n_chars == 1 and alone != NULL and ends_with(entry.lemma_reading, utf8("ッ")):
        entry.lemma_reading = alone.sound  # 1兆 and 4つ
    if word.packed.flags & NUMERAL:
        entry.goshu = utf8("和") if spoken.is_native else utf8("漢")
    maker.homographs.revise(arena, entry, READING | PRONUNCIATION | LEMMA_READING | GOSHU)
    return made_up(word.usual, entry)


cdef HomographC _counted(
    WordMaker maker, const FullWordC* word, const CounterC* counter, Str reading, bint is_native
) except *:
    cdef Arena arena = maker.memory
    cdef HomographC homograph, best = word.usual, base = word.usual
    cdef Str forms[MAX_SOUND_CHANGES]
    cdef int index, rank, best_rank = 4
    cdef bint is_same_word = False
    for index in range(word.homographs.size - 1, -1, -1):
        homograph = word.homographs.items[index]
        if same(homograph.entry.reading, counter.reading):
            base = homograph
        if same(homograph.entry.reading, reading) and role_of(homograph.entry.tag) != NAME_ROLE:
            rank = 2 * (not same(homograph.entry.tag, word.usual.entry.tag))
            rank += find(homograph.entry.tag, utf8("助数詞")) < 0
            if rank <= best_rank:
                best, best_rank = homograph, rank
    if best_rank < 4:
        return best
    for index in range(sound_changes(arena, counter.reading, forms)):
        is_same_word |= same(forms[index], reading)
    cdef EntryC* entry = copy_of(arena, base.entry)
    entry.reading, entry.pronunciation = reading, pronunciation_of(arena, word.surface, reading)
    entry.lemma_reading = counter.reading if is_same_word else reading
    entry.goshu = utf8("和") if is_native and not is_same_word else counter.goshu
    if not (is_same_word and same(base.entry.reading, counter.reading)):
        entry.accent = -1
    maker.homographs.revise(arena, entry, READING | PRONUNCIATION | LEMMA_READING | GOSHU)
    return made_up(base, entry)
