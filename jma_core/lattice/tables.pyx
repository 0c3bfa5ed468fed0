"""Binds a converted dictionary's arrays to the struct that the search reads."""

cimport cython
from cpython.memoryview cimport PyMemoryView_GET_BUFFER
from libc.stdint cimport int16_t, int32_t, uint8_t, uint16_t, uint32_t

# Raise it whenever an array changes its layout or meaning, or a table of respellings changes.
VERSION = 7
KERNELS = ("avx2", "portable") if avx2_kernel() != NULL else ("portable",)


cdef const void* _address(dict arrays, str name) noexcept:
    view = arrays.get(name)
    return NULL if view is None else PyMemoryView_GET_BUFFER(view).buf


cdef Py_ssize_t _n_bytes(dict arrays, str name) noexcept:
    view = arrays.get(name)
    return 0 if view is None else PyMemoryView_GET_BUFFER(view).len


cdef Trie _trie(dict arrays, str prefix):
    return Trie(
        units=<const Unit*>_address(arrays, prefix + "units"),
        links=<const Link*>_address(arrays, prefix + "links"),
        words=<const Candidate*>_address(arrays, prefix + "words"),
        places=<const int32_t*>_address(arrays, prefix + "places"),
        codes=<const int32_t*>_address(arrays, prefix + "codes"),
        rare_characters=<const uint32_t*>_address(arrays, prefix + "rare_characters"),
        rare_codes=<const int32_t*>_address(arrays, prefix + "rare_codes"),
        n_rare=_n_bytes(arrays, prefix + "rare_codes") // sizeof(int32_t),
        openings=<const uint32_t*>_address(arrays, prefix + "openings"),
        opening_mask=<uint32_t>(_n_bytes(arrays, prefix + "openings") // sizeof(uint32_t) - 1),
    )


cdef CharacterModel _model(dict arrays):
    return CharacterModel(
        rows=<const NgramRow*>_address(arrays, "ngram_rows"),
        displacements=<const uint16_t*>_address(arrays, "displacements"),
        row_mask=<uint32_t>(_n_bytes(arrays, "ngram_rows") // sizeof(NgramRow) - 2),
        displacement_mask=<uint32_t>(_n_bytes(arrays, "displacements") // 2 - 1),
        unigram_rows=<const int32_t*>_address(arrays, "unigram_rows"),
        type_rows=<const NgramRow*>_address(arrays, "type_rows"),
        tags=<const Candidate*>_address(arrays, "tags"),
        tags_of_type=<const uint16_t*>_address(arrays, "tags_of_type"),
        role_costs=<const int32_t*>_address(arrays, "role_costs"),
    )


cdef list _entries_of(const Trie* trie, cells):
    cdef int32_t child, state = 0
    if trie.units == NULL:
        return []
    for character in cells:
        child = trie.units[state].base + code_of(trie, character)
        if trie.units[child].check != state:
            return []
        state = child
    cdef const Candidate* words = trie.words + trie.units[state].all_words
    return [words[index].entry for index in range(words.n_homographs)]


@cython.final
cdef class Tables:
    """Immutable. The arrays are trusted: they are built from checked files, or checksummed."""

    def __cinit__(self, dict arrays not None, dict settings not None):
        self.arrays = arrays = {name: memoryview(array) for name, array in arrays.items()}
        self.settings = settings
        cdef TablesC* c = &self.c
        c.system = _trie(arrays, "")
        c.user = _trie(arrays, "user_")
        c.model = _model(arrays)
        c.infos = <const uint32_t*>_address(arrays, "infos")
        c.respelling_rules = <const RespellingRule*>_address(arrays, "respelling_rules")
        c.first_rules = <const uint16_t*>_address(arrays, "first_respelling_rules")
        c.character_sets = <const uint8_t*>_address(arrays, "character_sets")
        c.unknown_words = <const Candidate*>_address(arrays, "unknown_words")
        c.first_unknown = <const int32_t*>_address(arrays, "first_unknown")
        c.address_category = <int32_t>(_n_bytes(arrays, "first_unknown") // 4 // N_LENGTHS - 1)
        c.matrix = <const uint16_t*>_address(arrays, "matrix")
        c.tile_size = settings["n_right_ids"] * TILE
        c.bounds = <const uint8_t*>_address(arrays, "bounds")
        c.space_penalties = <const int16_t*>_address(arrays, "space_penalties")
        c.first_unknown_entry = settings["first_unknown_entry"]
        c.first_added_entry = settings["first_added_entry"]
        c.first_user_entry = settings["n_entries"]
        c.listed = <const uint8_t*>_address(arrays, "listed")
        c.longest_key = max(settings["longest_key"], settings.get("user_longest_key", 0))
        c.max_candidates = settings["max_candidates"] + settings.get("user_max_candidates", 0)
        c.accurate = settings["accurate"]
        c.n_bounded_ids = settings["n_bounded_ids"]
        c.skip_hopeless_words = settings.get("skip_hopeless_words", True)
        c.connect = connect_portable
        if settings.get("kernel", KERNELS[0]) == "avx2" and avx2_kernel() != NULL:
            c.connect = avx2_kernel()

    def replace(self, arrays=None, **settings):
        """Returns tables with some arrays added, and some settings changed."""
        return Tables({**self.arrays, **(arrays or {})}, {**self.settings, **settings})

    def lookup(self, cells):
        """Returns the entries of a key, which is given as look-up characters."""
        return _entries_of(&self.c.system, cells) + _entries_of(&self.c.user, cells)

    def __len__(self):
        return self.c.first_user_entry + _n_bytes(self.arrays, "user_places") // sizeof(int32_t)

    def word(self, int32_t entry):
        """Returns the renumbered left and right ids, and the cost."""
        if not 0 <= entry < len(self):
            raise IndexError(entry)
        cdef const Candidate* word = word_of_entry(&self.c, entry)
        return word.left, word.right, word.cost

    def unknown_entries(self, uint32_t character):
        """Returns the entries for an unknown word that starts with the character."""
        cdef uint32_t info = self.c.infos[character if character < 0x10000 else 0]
        cdef const Candidate* words = unknown_words_of(&self.c, info, 1)
        return [words[index].entry for index in range(words.n_homographs)]

    def connection(self, uint32_t right, uint32_t left):
        """Takes renumbered ids."""
        if right >= self.settings["n_right_ids"] or left >= self.settings["n_left_ids"]:
            raise IndexError((right, left))
        return connection_cost(&self.c, right, left)
