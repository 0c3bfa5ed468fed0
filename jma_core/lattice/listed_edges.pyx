"""Judges each occurrence of a listed user word by what stands at its two edges.

Costs cannot do this, since an unknown run costs the same however long it is. AI is not in MAIL,
whatever it costs; and C++ is in 「C++」, though MeCab takes ++」 for one unknown word.
"""

from libc.stdint cimport int32_t, uint8_t, uint32_t

from ..base.buffer cimport reserve
from .cells cimport FIRST_CELL, Cell
from .clusters cimport (
    BLANK, DIGIT, KANJI, KATAKANA, LONG_MARK, LOWER_CASE, MIDDLE_DOT, NUMBER_MARK, OTHER_LETTER,
    SMALL_KANA, SYMBOL, TYPE_MASK, UPPER_CASE, character_properties, is_astral_kanji,
)
from .lookup cimport Match, Matches
from .tables cimport GROUP_SHIFT, TablesC, Candidate

cdef enum:
    _WIDTH_SHIFT = 0xFEE0     # from ASCII to its full-width forms
    _THAI = 0xE00             # the scripts before it put spaces between words
    _REPLACES = 1             # in `tables.listed`
    _DISCOUNT = 6000          # chosen on the train corpora
    _LOOK_BACK = 12           # cells, for a rival that starts earlier
    _COPY_OVERRUN = 4         # words are copied four at a time

cdef struct Place:
    int32_t cell
    int32_t match

cdef const uint8_t* _PROPERTIES = character_properties()


cdef inline uint8_t _kind(uint32_t key) noexcept nogil:
    """The character's type, with LOWER_CASE for every letter of an alphabet."""
    if 0xFF01 <= key <= 0xFF5E:
        key -= _WIDTH_SHIFT
    elif 0xFF66 <= key <= 0xFF9D:
        return KATAKANA
    elif 0xFF9E <= key <= 0xFF9F:  # half-width voicing marks
        return SMALL_KANA
    elif key >= 0x10000:
        return KANJI if is_astral_kanji(key) else SYMBOL
    cdef uint8_t kind = _PROPERTIES[key] & TYPE_MASK
    if kind == UPPER_CASE or kind == OTHER_LETTER and key < _THAI:
        return LOWER_CASE
    return SYMBOL if kind in (MIDDLE_DOT, NUMBER_MARK, BLANK) else kind


cdef inline bint _is_inside_word(const Cell* cell) noexcept nogil:
    """Whether the place before the cell is inside a spelled word, a number or a syllable."""
    cdef uint8_t before = _kind((cell - 1).key), after = _kind(cell.key)
    if after in (SMALL_KANA, LONG_MARK):
        return before in (KATAKANA, SMALL_KANA)
    return before == after and after in (LOWER_CASE, DIGIT)


cdef inline void _end_runs_before(Cell* cell) noexcept nogil:
    """An unknown run ends at a listed word's edge, if a symbol stands there."""
    cdef int distance = 1
    if (cell - 1).run > 1 and (_kind((cell - 1).key) == SYMBOL or _kind(cell.key) == SYMBOL):
        # The cells before FIRST_CELL start no run.
        while (cell - distance).run > distance:
            (cell - distance).run = <uint8_t>distance
            distance += 1


cdef inline bint _is_inside_group(const Cell* cell) noexcept nogil:
    """Whether an unknown word, which may be a long one, could span the place before the cell."""
    return (cell - 1).run > 1 and (cell - 1).info >> GROUP_SHIFT & 1


cdef inline int _listed_flag(const TablesC* tables, const Candidate* words) noexcept nogil:
    """Returns 0 if a homograph is not listed, and else the greatest of their flags."""
    cdef int at, flag, greatest = 0
    for at in range(words.n_homographs):
        flag = tables.listed[words[at].entry - tables.first_user_entry]
        if not flag:
            return 0
        greatest = max(greatest, flag)
    return greatest


cdef int weigh_listed_edges(
    ListedMatches* listed, const TablesC* tables, Matches* matches, Cell* cells, Py_ssize_t n_cells
) except -1 nogil:
    """Must run while the cells hold the matches of user words alone."""
    cdef Py_ssize_t index
    cdef int flag
    cdef int32_t* link
    cdef Match* match
    cdef Cell* cell
    cdef Cell* after
    listed.n = listed.n_words = 0
    for index in range(FIRST_CELL, n_cells):
        cell = cells + index
        link = &cell.first_match
        while link[0]:
            match = matches.items + link[0]
            after = cell + match.words.n_cells
            flag = _listed_flag(tables, match.words)
            if flag:
                if _is_inside_word(cell) or _is_inside_word(after):
                    link[0] = match.next
                    continue
                _end_runs_before(cell)
                _end_runs_before(after)
            if flag == _REPLACES and not (_is_inside_group(cell) or _is_inside_group(after)):
                reserve(&listed.place_buffer, (listed.n + 1) * sizeof(Place))
                (<Place*>listed.place_buffer.data)[listed.n] = Place(<int32_t>index, link[0])
                listed.n += 1
                listed.n_words += match.words.n_homographs
            link = &match.next
    return 0


cdef bint _has_rival(
    const Matches* matches, const Cell* cells, int32_t start, int32_t length
) noexcept nogil:
    """Whether another word overlaps the span, and is at least as long."""
    cdef int32_t index, found, other_length
    for index in range(max(start - _LOOK_BACK, FIRST_CELL), start + length):
        found = cells[index].first_match
        while found:
            other_length = matches.items[found].words.n_cells
            if other_length >= length + (index == start) and index + other_length > start:
                return True
            found = matches.items[found].next
    return False


cdef int favour_longest(ListedMatches* listed, Matches* matches, const Cell* cells) except -1 nogil:
    """Makes a listed word cheap where it is the longest: 参政権 in 外国人参政権, despite 人参.

    Must run once the cells hold all their matches.
    """
    cdef Py_ssize_t index, at
    cdef const Place* places = <const Place*>listed.place_buffer.data
    cdef Match* match
    reserve(&listed.word_buffer, (listed.n_words + _COPY_OVERRUN) * sizeof(Candidate))
    cdef Candidate* copies = <Candidate*>listed.word_buffer.data
    for index in range(listed.n):
        match = matches.items + places[index].match
        if not _has_rival(matches, cells, places[index].cell, match.words.n_cells):
            for at in range(match.words.n_homographs):
                copies[at] = match.words[at]
                copies[at].cost -= _DISCOUNT
            match.words = copies
            copies += copies.n_homographs
    return 0
