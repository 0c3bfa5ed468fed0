"""Judges each occurrence of a listed user word by the characters at its two edges.

Costs cannot do this, since an unknown run costs the same however long it is. AI is not in MAIL,
whatever it costs; and C++ is in 「C++」, though MeCab takes ++」 for one unknown word.
"""

from libc.stdint cimport int32_t, uint8_t, uint32_t

from .cells cimport FIRST_CELL, Cell
from .clusters cimport (
    BLANK, DIGIT, KANJI, KATAKANA, LONG_MARK, LOWER_CASE, MIDDLE_DOT, NUMBER_MARK, OTHER_LETTER,
    SMALL_KANA, SYMBOL, TYPE_MASK, UPPER_CASE, character_properties, is_astral_kanji,
)
from .lookup cimport Match, Matches
from .tables cimport TablesC, Word

cdef enum:
    _WIDTH_SHIFT = 0xFEE0     # from ASCII to its full-width forms
    _THAI = 0xE00             # the scripts before it put spaces between words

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


cdef inline bint _are_listed(const TablesC* tables, const Word* words) noexcept nogil:
    cdef int at
    for at in range(words.n_homographs):
        if not tables.listed[words[at].entry - tables.first_user_entry]:
            return False
    return True


cdef void weigh_listed_edges(
    const TablesC* tables, Matches* matches, Cell* cells, Py_ssize_t n_cells
) noexcept nogil:
    """Must run while the cells hold the matches of user words alone."""
    cdef Py_ssize_t index
    cdef int32_t* link
    cdef Match* match
    cdef Cell* cell
    for index in range(FIRST_CELL, n_cells):
        cell = cells + index
        link = &cell.first_match
        while link[0]:
            match = matches.items + link[0]
            if _are_listed(tables, match.words):
                if _is_inside_word(cell) or _is_inside_word(cell + match.words.n_cells):
                    link[0] = match.next
                    continue
                _end_runs_before(cell)
                _end_runs_before(cell + match.words.n_cells)
            link = &match.next
