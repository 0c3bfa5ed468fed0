"""Finds words that the text spells another way, and offers them at a cost. See docs/spelling.md."""

from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t

from ..base.buffer cimport reserve
from ..base.scripts cimport katakana_of
from .cells cimport FIRST_CELL, Cell
from .clusters cimport (
    HIRAGANA, KANJI, KANJI_NUMERAL, LONG_MARK, SYMBOL, compose, is_astral_kanji,
)
from .lookup cimport Matches, add_match
from .tables cimport Candidate, RespellingRule, TablesC, Trie, child_of, code_of, unknown_words_of

cdef enum:
    _START = 1                # the places in a word where a rule holds
    _INSIDE = 2
    _END = 4
    _VOICED = 4               # beside the distance of a character that an iteration mark repeats
    _VOICING_MARK = 0x3099
    _N_CHARACTERS = 0x10000
    _ROW_BYTES = 32           # a bit for each set
    _STEM = 0xFDD0
    _COMMON_KANJI = 0x65E5
    _OTHER_CHARACTER = 0xFFFD
    _LOOK_BACK = 12           # cells, from a word's first respelling to its start
    _MAX_REPEATS = 30
    _MAX_RESPELLINGS = 6      # in one word
    _MAX_CELLS = 250          # the window sees no further ahead
    _FURTHER_COST = 500       # one respelling in a word makes the next likely
    _HOMOGRAPH_COST = 3500
    _LOANWORD_COST = 4500
    _LATE_SIGN_COST = 4000    # またー and かなーと are seldom loanwords
    _MIN_LOANWORD_CELLS = 3
    _USUAL_SYMBOL_COST = 4000
    _MAX_USER_COST = 3000     # a listed word wins whatever it costs, so it takes only sure rules
    _COPY_OVERRUN = 4         # words are copied four at a time

# tables.pxd's RespellingRule
RULE_FIELDS = [
    ("key", "u4"), ("cost", "i4"), ("usual", "u4", 3), ("following", "u1", 3), ("repeated", "u1"),
    ("before", "u1", 3), ("after", "u1", 3), ("places", "u1"),
]
# A noncharacter, which stands for any katakana stem in the keys of its inflected forms.
STEM_MARK = chr(_STEM)
VOICED = _VOICED


cdef struct Walk:             # from one cell, through one trie
    Variants* variants
    const Matches* matches
    const Trie* trie
    const Cell* cells
    const Respelling* last_respelling
    int32_t n_cells
    int32_t start
    int32_t max_cost
    bint all_words
    Py_ssize_t first_found
    Py_ssize_t n_words


cdef inline bint _is_in(const TablesC* tables, uint8_t number, uint32_t key) noexcept nogil:
    if key >= _N_CHARACTERS:
        key = _COMMON_KANJI if is_astral_kanji(key) else _OTHER_CHARACTER
    cdef const uint8_t* rows = tables.character_sets + _N_CHARACTERS
    return rows[tables.character_sets[key] * _ROW_BYTES + (number >> 3)] >> (number & 7) & 1


cdef inline int _n_fitting(
    const TablesC* tables, const uint8_t* sets, const Cell* cell, int step, Py_ssize_t n_cells
) noexcept nogil:
    """Returns the number of sets, or -1 unless as many cells from this one on are in them."""
    cdef int n = 0
    while n < 3 and sets[n]:
        if n == n_cells or not _is_in(tables, sets[n], cell[n * step].key):
            return -1
        n += 1
    return n


cdef inline int _fitting_length(
    const TablesC* tables, const RespellingRule* rule, const Cell* cell, Py_ssize_t n_left
) noexcept nogil:
    """Returns how many cells the rule takes here, or 0. Its context may be the text's edge."""
    if rule.key != cell.key or _n_fitting(tables, rule.before, cell - 1, -1, FIRST_CELL) < 0:
        return 0
    cdef int n = 1 + _n_fitting(tables, rule.following, cell + 1, 1, n_left - 1)
    while n and rule.repeated and n < n_left and _is_in(tables, rule.repeated, cell[n].key):
        n += 1
        if n > _MAX_REPEATS:
            return 0
    return n if n and _n_fitting(tables, rule.after, cell + n, 1, n_left - n + 1) >= 0 else 0


cdef const Candidate* _words_as_written(
    const Matches* matches, const Cell* cell, int n_cells
) noexcept nogil:
    cdef int32_t index = cell.first_match
    while index and matches.items[index].words.n_cells != n_cells:
        index = matches.items[index].next
    return matches.items[index].words if index else NULL


cdef int32_t _cost_alone(
    const TablesC* tables, const Matches* matches, const Cell* cell
) noexcept nogil:
    """Returns the cost of the cell as a token by itself."""
    cdef const Candidate* words = _words_as_written(matches, cell, 1)
    if words == NULL:
        words = unknown_words_of(tables, cell.info, 1)
    cdef int32_t least = words.cost
    cdef int at
    for at in range(words.n_homographs):
        least = min(least, words[at].cost)
    return least


cdef int _add_respelling(
    Variants* variants, const TablesC* tables, const Matches* matches, const RespellingRule* rule,
    const Cell* cells, int32_t index, int n_cells,
) except -1 nogil:
    reserve(&variants.respelling_buffer, (variants.n_respellings + 1) * sizeof(Respelling))
    cdef Respelling* found = <Respelling*>variants.respelling_buffer.data + variants.n_respellings
    cdef uint32_t character
    cdef int at
    variants.n_respellings += 1
    found.cell, found.n_cells, found.cost, found.places = index, n_cells, rule.cost, rule.places
    for at in range(3):
        character = rule.usual[at]
        if 0 < character < 2 * _VOICED:
            character = cells[index - character % _VOICED].key
            if rule.usual[at] & _VOICED:
                character = compose(character, _VOICING_MARK) or character
        found.usual[at] = character
    found.usual[3] = 0
    # A model rewards a boundary beside a symbol, knowing nothing of symbols that stand for letters.
    found.boundary_costs = 0
    if cells[index].type == SYMBOL:
        for at in range(n_cells):
            found.boundary_costs += min(cells[index + at].boundary_cost, 0)
        # Nor may a dictionary's dislike of a symbol be the reason to join it to the word before.
        if rule.places == _END:
            found.cost += max(_cost_alone(tables, matches, cells + index) - _USUAL_SYMBOL_COST, 0)
    return 0


cdef int _note_key(Walk* walk, int32_t state, int32_t end, int32_t cost) except -1 nogil:
    cdef Variants* variants = walk.variants
    cdef int32_t first_word = (&walk.trie.units[state].best_words)[walk.all_words]
    cdef const Candidate* words = walk.trie.words + first_word
    cdef Variant* found = <Variant*>variants.found_buffer.data
    cdef int n_cells = end - walk.start
    cdef Py_ssize_t index
    if not first_word or n_cells > _MAX_CELLS:
        return 0
    if _words_as_written(walk.matches, walk.cells + walk.start, n_cells) != NULL:
        # 渡邉 is not 渡辺. But 來 and 持つ may be forms of other words than those listed.
        if n_cells > 1 and walk.cells[end - 1].type in (KANJI, KANJI_NUMERAL):
            return 0
        cost += _HOMOGRAPH_COST
    for index in range(walk.first_found, variants.n_found):
        if found[index].words == words and found[index].n_cells == n_cells:
            found[index].cost = min(found[index].cost, cost)
            return 0
    if walk.n_words + words.n_homographs <= MAX_VARIANT_WORDS:
        reserve(&variants.found_buffer, (variants.n_found + 1) * sizeof(Variant))
        found = <Variant*>variants.found_buffer.data
        found[variants.n_found] = Variant(words, walk.start, n_cells, cost)
        variants.n_found += 1
        variants.n_words += words.n_homographs
        walk.n_words += words.n_homographs
    return 0


cdef inline int32_t _follow(const Trie* trie, int32_t state, const uint32_t* keys) noexcept nogil:
    while keys[0]:
        state = child_of(trie.units, state, code_of(trie, keys[0]))
        if not state:
            break
        keys += 1
    return state


cdef int _walk_on(
    Walk* walk, int32_t cell, int32_t state, const Respelling* ahead, int n_used, int32_t cost
) except -1 nogil:
    """Reads the text as it is written, and branches at each respelling from `ahead` on."""
    cdef int32_t branch, end, branch_cost
    cdef bint is_start
    while cell < walk.n_cells:
        while ahead <= walk.last_respelling and ahead.cell <= cell:
            is_start = cell == walk.start
            if (
                ahead.cell == cell and n_used < _MAX_RESPELLINGS and ahead.cost <= walk.max_cost
                and ahead.places & (_START if is_start else _INSIDE | _END)
                and (branch := _follow(walk.trie, state, ahead.usual))
            ):
                end = cell + ahead.n_cells
                branch_cost = cost + ahead.boundary_costs
                branch_cost += min(ahead.cost, _FURTHER_COST) if n_used else ahead.cost
                if ahead.places & _END:
                    _note_key(walk, branch, end, branch_cost)
                if is_start or ahead.places & _INSIDE:
                    if walk.cells[cell].type == SYMBOL:
                        branch_cost += min(walk.cells[end].boundary_cost, 0)
                    _walk_on(walk, end, branch, ahead + 1, n_used + 1, branch_cost)
            ahead += 1
        state = child_of(walk.trie.units, state, code_of(walk.trie, walk.cells[cell].key))
        if not state:
            break
        cell += 1
        if n_used:
            _note_key(walk, state, cell, cost)
    return 0


cdef int _walk_as_katakana(Walk* walk) except -1 nogil:
    """Finds loanwords in hiragana, as in けーき, which ー or a small vowel gives away."""
    cdef const Cell* cell = walk.cells + walk.start
    cdef int32_t cost, state = 0
    cdef int n, first_sign = 0
    while cell[first_sign].type == HIRAGANA and <Py_UCS4>cell[first_sign].key not in "ぁぃぇぉ":
        first_sign += 1
        if first_sign > _LOOK_BACK:
            return 0
    if not first_sign or cell[first_sign].type not in (HIRAGANA, LONG_MARK):
        return 0
    for n in range(walk.n_cells - walk.start):
        if cell[n].type not in (HIRAGANA, LONG_MARK):
            break
        state = child_of(walk.trie.units, state, code_of(walk.trie, katakana_of(cell[n].key)))
        if not state:
            break
        if n >= first_sign and n + 1 >= _MIN_LOANWORD_CELLS:
            cost = _LOANWORD_COST + _LATE_SIGN_COST * (first_sign > 1 and n <= first_sign + 1)
            _note_key(walk, state, walk.start + n + 1, cost)
    return 0


cdef int _add_matches(Variants* variants, Matches* matches, Cell* cells) except -1 nogil:
    """Copies the words that were found, with their length in the text and their whole cost."""
    reserve(&variants.word_buffer, (variants.n_words + _COPY_OVERRUN) * sizeof(Candidate))
    cdef Candidate* copies = <Candidate*>variants.word_buffer.data
    cdef const Variant* found = <const Variant*>variants.found_buffer.data
    cdef int at
    for _ in range(variants.n_found):
        for at in range(found.words.n_homographs):
            copies[at] = found.words[at]
            copies[at].n_cells = found.n_cells
            copies[at].cost += found.cost
        add_match(matches, cells + found.cell, copies)
        copies += copies.n_homographs
        found += 1
    return 0


cdef int find_variants(
    Variants* variants, const TablesC* tables, Matches* matches, Cell* cells, Py_ssize_t n_cells,
    bint all_words,
) except -1 nogil:
    """Must run once the cells hold their other matches and their boundary costs."""
    cdef const RespellingRule* rule
    # After the index come the sets that a character's neighbours must be in for any of its rules.
    cdef const uint16_t* gates = tables.first_rules + _N_CHARACTERS + 1
    cdef int32_t index, slot, number, length, start = FIRST_CELL
    variants.n_respellings = variants.n_found = variants.n_words = 0
    for index in range(FIRST_CELL, n_cells):
        slot = cells[index].key & 0xFFFF
        if not (
            _is_in(tables, gates[slot] >> 8, cells[index - 1].key)
            & _is_in(tables, gates[slot] & 255, cells[index + 1].key)
        ):
            continue
        for number in range(tables.first_rules[slot], tables.first_rules[slot + 1]):
            rule = tables.respelling_rules + number
            # A stem's rules come last, and most katakana words have no ending after them.
            if rule.usual[0] == _STEM and not _is_in(
                tables, gates[_STEM] & 255, cells[index + cells[index].run].key
            ):
                break
            length = _fitting_length(tables, rule, cells + index, n_cells - index)
            if length and not rule.places:
                cells[index].boundary_cost = max(cells[index].boundary_cost, rule.cost)
            elif length:
                _add_respelling(variants, tables, matches, rule, cells, index, length)

    cdef const Respelling* ahead = <const Respelling*>variants.respelling_buffer.data
    cdef const Respelling* respelling
    cdef Walk walk
    walk.variants, walk.matches, walk.cells = variants, matches, cells
    walk.n_cells = <int32_t>n_cells
    for index in range(variants.n_respellings):
        respelling = <const Respelling*>variants.respelling_buffer.data + index
        walk.last_respelling = respelling + (variants.n_respellings - 1 - index)
        start = max(start, respelling.cell - _LOOK_BACK)
        while start <= respelling.cell:
            while ahead.cell < start:
                ahead += 1
            walk.start, walk.first_found, walk.n_words = start, variants.n_found, 0
            if tables.user.units != NULL:
                walk.trie, walk.all_words, walk.max_cost = &tables.user, True, _MAX_USER_COST
                _walk_on(&walk, start, 0, ahead, 0, 0)
            walk.trie, walk.all_words, walk.max_cost = &tables.system, all_words, 0x7FFFFFFF
            _walk_on(&walk, start, 0, ahead, 0, 0)
            _walk_as_katakana(&walk)
            start += 1
    return _add_matches(variants, matches, cells)
