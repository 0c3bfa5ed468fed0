cimport cython
from libc.stdint cimport int16_t, int32_t, uint8_t, uint16_t, uint32_t, uint64_t


cdef extern from "connect.h" nogil:
    enum:
        INDEX_BITS "JMA_INDEX_BITS"
        TILE "JMA_TILE"

    ctypedef struct Candidate "JmaCandidate":
        uint16_t left
        uint16_t right
        int32_t cost
        int32_t entry
        uint16_t n_cells
        uint16_t n_homographs

    ctypedef struct Previous "JmaPrevious":
        uint32_t key
        uint32_t row

    ctypedef void (*Connect "JmaConnect")(
        const uint16_t*, uint32_t, const Previous*, int, const Candidate*, int, uint32_t*
    ) noexcept nogil

    uint32_t column_of "jma_column" (uint32_t left, uint32_t tile_size)
    void connect_portable "jma_connect_portable" (
        const uint16_t*, uint32_t, const Previous*, int, const Candidate*, int, uint32_t*
    )
    Connect avx2_kernel "jma_avx2_kernel" ()


ctypedef Candidate Word


cdef enum:
    COST_BIAS = 32768         # added to connection costs, to store them unsigned
    # char.bin's record
    CATEGORY_MASK = 0x3FFFF
    CATEGORY_SHIFT = 18
    LENGTH_SHIFT = 26
    GROUP_SHIFT = 30
    INVOKE_SHIFT = 31
    N_LENGTHS = 8             # longer unknown words share the last
    N_TYPES = 16              # character types; see clusters.pxd
    MAX_TAGS = 16             # tags of character nodes

# Where a character node stands in its word. A dictionary word has the role WORD.
cdef enum:
    BEGIN, SINGLE, INSIDE, END, WORD


cdef struct Unit:
    int32_t base
    int32_t check
    int32_t best_words        # the words that a best path can use; 0 if there are none
    int32_t all_words


cdef struct Link:             # of the Aho-Corasick machine
    int32_t failure
    int32_t output            # the longest proper suffix that is a key


cdef struct Trie:
    const Unit* units         # NULL if there is no trie
    const Link* links         # NULL for plain look-up
    const Candidate* words
    const int32_t* places     # where each of its entries is in `words`
    const int32_t* codes      # labels of the characters below U+10000; 0 is in no key
    const uint32_t* rare_characters
    const int32_t* rare_codes
    Py_ssize_t n_rare
    const uint32_t* openings  # NULL, or see openings.pxd
    uint32_t opening_mask


cdef struct NgramRow:
    int16_t boundary[4]       # the last holds the fingerprint of a 2-gram or a 3-gram
    int16_t roles[4]


cdef struct CharacterModel:
    const NgramRow* rows      # NULL if there is no model. A perfect hash table, then a zero row
    const uint16_t* displacements
    uint32_t row_mask
    uint32_t displacement_mask
    const int32_t* unigram_rows
    const NgramRow* type_rows           # by four types, and then the unigrams' rows
    const Candidate* tags
    const uint16_t* tags_of_type        # a bit a tag
    const int32_t* role_costs           # [tag][type][role]


cdef struct RespellingRule:   # a set of characters is given by its number; see variants.pyx
    uint32_t key              # the first character as it is written
    int32_t cost
    uint32_t usual[3]         # characters, or small numbers for those before; 0 ends them
    uint8_t following[3]      # the sets of the next characters; 0 ends them
    uint8_t repeated          # the set of any more, or 0
    uint8_t before[3]         # the nearest first
    uint8_t after[3]
    uint8_t places


cdef struct TablesC:
    Trie system
    Trie user
    CharacterModel model
    const uint32_t* infos
    const RespellingRule* respelling_rules  # NULL if spelling variants are not looked up
    const uint16_t* first_rules         # by the low 16 bits of a key
    const uint8_t* character_sets       # a bit for each character below U+10000
    const Candidate* unknown_words
    const int32_t* first_unknown        # by category (then kaomoji and addresses) and length
    int32_t address_category
    const uint16_t* matrix
    uint32_t tile_size
    const uint8_t* bounds               # [best right id][other right id] >> 8; see pruning.pyx
    uint32_t n_bounded_ids
    const int16_t* space_penalties      # by entry, or NULL
    # Entries come in this order: sys.dic, unknown words, words that a model adds, user words.
    int32_t first_unknown_entry
    int32_t first_added_entry
    int32_t first_user_entry
    const uint8_t* listed               # by user entry
    int32_t longest_key
    int32_t max_candidates
    bint accurate
    bint skip_hopeless_words
    Connect connect


@cython.final
cdef class Tables:
    cdef TablesC c
    cdef readonly dict arrays
    cdef readonly dict settings


cdef inline int32_t connection_cost(const TablesC* c, uint32_t right, uint32_t left) noexcept nogil:
    return c.matrix[column_of(left, c.tile_size) + right * TILE] - COST_BIAS


cdef inline const Candidate* word_of_entry(const TablesC* c, int32_t entry) noexcept nogil:
    if entry >= c.first_user_entry:
        return c.user.words + c.user.places[entry - c.first_user_entry]
    return c.system.words + c.system.places[entry]


cdef inline const Candidate* unknown_words_of(
    const TablesC* c, uint32_t info, int n_cells
) noexcept nogil:
    cdef int index = (info >> CATEGORY_SHIFT & 255) * N_LENGTHS + min(n_cells, <int>N_LENGTHS) - 1
    return c.unknown_words + c.first_unknown[index]


cdef inline int32_t code_of(const Trie* trie, uint32_t character) noexcept nogil:
    if character < 0x10000:
        return trie.codes[character]
    cdef Py_ssize_t middle, low = 0, high = trie.n_rare
    while low < high:
        middle = (low + high) // 2
        if trie.rare_characters[middle] == character:
            return trie.rare_codes[middle]
        if trie.rare_characters[middle] < character:
            low = middle + 1
        else:
            high = middle
    return 0


cdef inline int32_t child_of(const Unit* units, int32_t state, int32_t code) noexcept nogil:
    """Returns 0 if there is none."""
    cdef int32_t child = units[state].base + code
    return child if units[child].check == state else 0


cdef inline uint64_t hash_ngram(uint64_t key) noexcept nogil:
    key *= 0x9E3779B97F4A7C15ULL
    return (key ^ key >> 32) * 0xD6E8FEB86659FD93ULL
