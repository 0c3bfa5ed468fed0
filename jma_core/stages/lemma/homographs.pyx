"""The dictionary's words of one spelling, and entries with values that it lacks."""

cimport cython
from cpython.memoryview cimport PyMemoryView_GET_BUFFER
from libc.stdint cimport int16_t, int32_t, int64_t, uint16_t, uint32_t

from ...base.arena cimport Arena
from ...base.fields cimport join_fields, split_fields
from ...base.scripts cimport is_hiragana
from ...base.sounds cimport in_hiragana
from ...base.strings cimport Str, count_chars, cut, either, lit, next_char, same
from ...lattice.entry cimport EntryC
from .choices cimport HomographC, HomographsC
from .guesses cimport MAX_GUESSED_CHARS

from ...lattice.entry import UNIVERSAL_POS

cdef int _PROPN = UNIVERSAL_POS.index("PROPN")


cdef struct PathC:
    PieceC piece           # its last
    int64_t cost
    uint16_t right_id
    const PathC* before
    PathC* other           # with the same end


cdef EntryC* copy_of(Arena arena, const EntryC* entry) except NULL:
    cdef EntryC* copy = <EntryC*>arena.alloc(sizeof(EntryC))
    copy[0] = entry[0]
    copy.id, copy.key = -1, 0
    return copy


cdef bint is_name(const EntryC* entry) noexcept:
    return entry.pos == _PROPN


cdef const EntryC* with_tag_of(Arena arena, const EntryC* entry, const EntryC* token) except NULL:
    """The tag is the tokenizer's to choose, so another word's entry is given the token's."""
    if same(entry.tag, token.tag):
        return entry
    cdef EntryC* tagged = copy_of(arena, entry)
    tagged.tag, tagged.pos_code, tagged.pos = token.tag, token.pos_code, token.pos
    if is_name(token):
        tagged.norm = entry.lemma  # names keep their spelling
    return tagged


cdef bint _is_in_hiragana(Str text) noexcept:
    cdef Py_ssize_t at = 0
    cdef uint32_t code
    while at < text.size:
        code = next_char(text, &at)
        if not is_hiragana(code) and code != 0x30FC:
            return False
    return text.size > 0


cdef int _pieces_of(const PathC* path, PieceC* pieces) noexcept:
    if path.before == NULL:
        return 0
    cdef int n_before = _pieces_of(path.before, pieces)
    pieces[n_before] = path.piece
    return n_before + 1


cdef bint _comes_first(const PathC* path, const PathC* other) noexcept:
    """Breaks ties by the first piece that differs: the shorter, then the earlier entry."""
    cdef PieceC ours[MAX_GUESSED_CHARS]
    cdef PieceC theirs[MAX_GUESSED_CHARS]
    cdef int at
    for at in range(min(_pieces_of(path, ours), _pieces_of(other, theirs))):
        if ours[at].end_byte != theirs[at].end_byte:
            return ours[at].end_byte < theirs[at].end_byte
        if ours[at].entry != theirs[at].entry:
            return ours[at].entry < theirs[at].entry
    return False


@cython.final
cdef class Homographs:
    """Immutable. Ids and costs are the dictionary's own, whatever the lexicon's mode."""

    def __cinit__(self, lexicon):
        dictionary = lexicon.dictionary
        records, matrix, added = self._views = [
            dictionary.words.token_bytes, dictionary.matrix_bytes,
            memoryview(lexicon.tables.arrays.get("added_ids", b"")),
        ]
        self.entries, self.n_words = lexicon.entries, len(dictionary.words)
        self._records = <const TokenRecordC*>PyMemoryView_GET_BUFFER(records).buf
        self._matrix = <const int16_t*>PyMemoryView_GET_BUFFER(matrix).buf
        if added and dictionary.profile.name == "unidic":  # other dictionaries take its readings
            self._added_ids = <const uint16_t*>PyMemoryView_GET_BUFFER(added).buf
        self._n_right_ids = dictionary.n_right_ids
        columns = dictionary.profile.columns
        names = ["reading", "pronunciation", "lemma_reading", "norm", "goshu"]
        for index, name in enumerate(names):
            # A column that holds several values has a syntax of its own.
            is_own = list(columns.values()).count(columns.get(name)) == 1
            self._columns[<int>index] = columns[name] if is_own else -1

    cdef HomographsC find(self, Arena arena, const Str* spellings, int n_spellings) except *:
        """Takes up to three spellings, and returns their words, cheapest first."""
        cdef const int32_t* ids[3]
        cdef int counts[3]
        cdef int which, other, index, at, total = 0
        cdef const TokenRecordC* record
        cdef HomographC homograph
        for which in range(n_spellings):
            counts[which] = -1
            for other in range(which):
                if same(spellings[which], spellings[other]):
                    counts[which] = 0
            if counts[which]:
                counts[which] = self.entries.system.find(spellings[which], ids + which)
            total += counts[which]
        cdef EntryC* entries = <EntryC*>arena.alloc(total * sizeof(EntryC))
        cdef HomographsC found = HomographsC(
            <HomographC*>arena.alloc(total * sizeof(HomographC)), 0
        )
        for which in range(n_spellings):
            for index in range(counts[which]):
                record = self._records + ids[which][index]
                self.entries.values(ids[which][index], entries + found.size)
                homograph = HomographC(
                    entries + found.size, record.cost, ids[which][index], record.left_id,
                    record.right_id,
                )
                at = found.size
                while at and (
                    found.items[at - 1].cost > homograph.cost
                    or found.items[at - 1].cost == homograph.cost
                    and found.items[at - 1].id > homograph.id
                ):
                    found.items[at] = found.items[at - 1]
                    at -= 1
                found.items[at] = homograph
                found.size += 1
        return found

    cdef HomographsC find_added(self, Arena arena, Str spelling) except *:
        """Returns the words with readings that the tokenizer's model adds. They have no cost."""
        cdef const int32_t* indices
        cdef int index, count = self.entries.added.find(spelling, &indices)
        cdef HomographsC found = HomographsC(
            <HomographC*>arena.alloc(count * sizeof(HomographC)), 0
        )
        cdef EntryC* entry
        cdef const uint16_t* ids
        for index in range(count if self._added_ids != NULL else 0):
            entry, ids = <EntryC*>arena.alloc(sizeof(EntryC)), self._added_ids + 2 * indices[index]
            self.entries.values(self.entries.system.c.size + indices[index], entry)
            if entry.reading.size:
                found.items[found.size] = HomographC(entry, 0, entry.id, ids[0], ids[1])
                found.size += 1
        return found

    cdef int cheapest_pieces(self, Arena arena, Str surface, PieceC* pieces) except -1:
        """Cuts a word into two or more of the dictionary's, and returns their number, or 0."""
        cdef Py_ssize_t start, end, n_chars = count_chars(surface)
        cdef Py_ssize_t offsets[MAX_GUESSED_CHARS + 1]
        cdef PathC* ending[MAX_GUESSED_CHARS + 1]  # the cheapest path for each last right id
        cdef PathC opening = PathC(PieceC(0, 0, 0), 0, 0, NULL, NULL), longer
        cdef PathC* path
        cdef const int32_t* ids
        cdef const TokenRecordC* record
        cdef int index
        if n_chars > MAX_GUESSED_CHARS:
            return 0
        offsets[0], ending[0] = 0, &opening
        for end in range(1, n_chars + 1):
            offsets[end], ending[end] = offsets[end - 1], NULL
            next_char(surface, offsets + end)
            for start in range(end == n_chars, end):
                if ending[start] == NULL:
                    continue
                for index in range(
                    self.entries.system.find(cut(surface, offsets[start], offsets[end]), &ids)
                ):
                    record = self._records + ids[index]
                    longer = _extended(self, ending[start], record.left_id)
                    longer.piece = PieceC(offsets[start], offsets[end], ids[index])
                    longer.cost, longer.right_id = longer.cost + record.cost, record.right_id
                    path = ending[end]
                    while path != NULL and path.right_id != record.right_id:
                        path = path.other
                    if path == NULL:
                        path = <PathC*>arena.alloc(sizeof(PathC))
                        path.other, ending[end] = ending[end], path
                    elif path.cost <= longer.cost:
                        continue
                    longer.other = path.other
                    path[0] = longer
        if ending[n_chars] == NULL:
            return 0
        return _pieces_of(_extended(self, ending[n_chars], 0).before, pieces)

    cdef int revise(self, Arena arena, EntryC* entry, int values) except -1:
        """Writes some of an entry's values into the columns of its feature that hold them."""
        cdef Str[N_REVISED] new = [
            entry.reading, entry.pronunciation, entry.lemma_reading, entry.norm, entry.goshu
        ]
        cdef Str* fields
        cdef Py_ssize_t n_fields = split_fields(arena, entry.feature, &fields)
        cdef int index, column
        for index in range(N_REVISED):
            column = self._columns[index]
            if values >> index & 1 and 0 <= column < n_fields and new[index].data != NULL:
                if 1 << index & (READING | LEMMA_READING) and _is_in_hiragana(fields[column]):
                    fields[column] = in_hiragana(arena, new[index])
                else:
                    fields[column] = either(new[index], lit("*"))
        entry.feature = join_fields(arena, fields, n_fields)
        return 0


cdef PathC _extended(Homographs words, const PathC* path, uint16_t left_id) noexcept:
    """Returns the cost of the best of these paths up to a word, with that path as `before`."""
    cdef PathC best = PathC(PieceC(0, 0, 0), 0, 0, NULL, NULL)
    cdef int64_t cost
    while path != NULL:
        cost = path.cost + words.connection(path.right_id, left_id)[0]
        if best.before == NULL or cost < best.cost or (
            cost == best.cost and _comes_first(path, best.before)
        ):
            best.cost, best.before = cost, path
        path = path.other
    return best
