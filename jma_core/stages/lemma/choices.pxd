# Words and the ways to read them, packed for the search.

from libc.stdint cimport int8_t, int32_t, uint8_t, uint16_t, uint32_t, uint64_t

from ...base.arena cimport Arena
from ...base.strings cimport Str
from ...lattice.entry cimport EntryC
from .weights cimport ListingC, ListingsC, ModelTables

cdef enum:
    MAX_CHOICES = 12
    MAX_PHRASE_TOKENS = 5
    MAX_TRAITS = 10
    N_KINDS = 72
    N_DOMAINS = 12

cdef enum:               # the part that a word can play in a compound
    NAME_ROLE = 1


cpdef enum Flag:
    CONTENT = 1          # a word that tells the topic
    HAS_KANJI = 2
    STARTS_PHRASE = 4
    IN_PHRASE = 8
    INFLECTED = 16
    NUMERAL = 32
    DIGITS = 64
    NUMBER_SIGN = 128    # may stand between numerals
    COUNTER = 256
    CUE = 512            # a counter's rule asks about it
    ENDS_SENTENCE = 1024
    CASE_PARTICLE = 2048
    FOREIGN = 4096       # not a word of this dictionary's making
    GENITIVE = 8192
    COUNTED = 16384      # a numeral and its counter in one word
    SIGN = 32768         # is said in some places only
    LATIN = 65536
    ASCII = 131072       # may be part of a Latin word: Wi-Fi, AKB48


cdef struct ChoiceC:
    uint32_t shape       # what features that hold for all words know of it
    int32_t prior        # the sum of its traits' weights
    int32_t cost         # MeCab's, with the connections inside it
    int32_t entry        # the id of its one entry, or -1
    uint16_t label
    uint16_t domains
    uint16_t left_id
    uint16_t right_id
    uint8_t left_kind
    uint8_t right_kind
    uint8_t category
    int8_t parts[MAX_PHRASE_TOKENS]   # in a phrase, each token's own choice that it agrees with


cdef struct NotesC:      # what the search does not need of a choice
    const EntryC** entries  # one a token
    Str name             # of its alternatives: those of one name share what was learnt of contexts
    Str label            # names it among them
    uint64_t traits[MAX_TRAITS]  # its features that no context changes
    int n_traits


cdef struct DraftC:
    ChoiceC choice
    NotesC notes


cdef struct AlternativesC:  # a token's, number's or phrase's choices follow it in memory
    uint64_t key
    const NotesC* notes  # NULL in a converted table
    uint8_t n_choices
    uint8_t rewrites     # or else the token is left as it is
    uint8_t is_phrase


cdef struct WordC:
    # A spelling with a tag and an inflection. Which homograph the tokenizer chose is no part of
    # it, so that reading a text twice gives the same result.
    uint64_t spelling
    uint64_t base_spelling
    uint32_t lexeme
    uint32_t tag
    uint32_t shape
    uint32_t first_char
    uint32_t last_char
    uint32_t flags
    uint16_t domains
    uint8_t category
    uint8_t n_chars      # up to 255
    uint8_t n_base_chars
    AlternativesC alternatives


cdef struct HomographC:
    const EntryC* entry
    int32_t cost
    int32_t id           # -1 for one that is not the dictionary's
    uint16_t left_id
    uint16_t right_id


cdef struct HomographsC:
    HomographC* items
    int size


cdef struct FullWordC:   # with what numbers, phrases and training need
    const WordC* packed
    Str surface
    HomographC usual     # its cheapest, which stands for it as another word's context
    HomographsC homographs


cdef inline const ChoiceC* choices_of(const AlternativesC* alternatives) noexcept nogil:
    return <const ChoiceC*>(alternatives + 1)


cdef void* packed(
    Arena arena, Py_ssize_t n_head_bytes, ModelTables model, Str name, DraftC* drafts, int n_drafts,
    bint is_phrase,
) except NULL
cdef void add_trait(DraftC* draft, uint64_t key) noexcept
cdef void set_meaning(ChoiceC* choice, long long meaning) noexcept
cdef int role_of(Str tag) noexcept
cdef int kind_of(Str surface, Str tag, Str goshu) noexcept
cdef Str script_of(Str surface) noexcept
cdef Str stem_reading(Str surface, Str reading) noexcept
cdef Str sound_change_of(const EntryC* entry) noexcept
cdef uint64_t listing_trait(Str reading, const ListingsC* listings, Str form, bint is_new) noexcept
cdef const ListingC* listing_of(const ListingsC* listings, Str reading) noexcept
cdef object described(const AlternativesC* alternatives, Py_ssize_t n_tokens)
