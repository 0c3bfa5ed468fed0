cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t

from ...lattice.tokens cimport Tokens


cdef enum:  # labels
    BUNSETSU          # starts a bunsetsu, and its first long unit
    CONTENT           # starts a later content unit: 3月 in 2011年3月
    INSIDE            # goes on with a content unit
    TAIL              # likewise, after its head: する in 勉強する
    FUNCTION          # starts a particle, an auxiliary or a mark
    INSIDE_FUNCTION   # つい and て in について
    BLANK             # white space that is a token


cdef enum:  # gaps
    NO_GAP
    LATIN_SPACE       # one space between Latin words, which a long unit may hold
    SPACE             # any other single space, which ends a long unit
    BREAK             # more white space, or a line break, which ends a bunsetsu


cdef enum:
    N_LABELS = 6      # that the model chooses among
    N_CHOICES = 6     # of a long unit's tag


cdef struct UnitWordC:
    uint32_t spelling          # a hash, blind to width and to which digits
    uint32_t first_char
    uint32_t last_char
    uint8_t tag                # 1 + its index in the model's tags, or 0
    uint8_t major_tag          # stands for the tag's first level
    uint8_t shape              # script and length
    uint8_t gap                # before the word
    uint8_t label
    uint8_t is_head
    uint8_t best_before[N_LABELS]


@cython.final
@cython.no_gc
cdef class UnitWords:
    cdef UnitWordC* at         # two blank words lie beyond each end
    cdef Py_ssize_t length

    cdef Py_ssize_t unit_stop(self, Py_ssize_t first) noexcept nogil
    cdef Py_ssize_t bunsetsu_stop(self, Py_ssize_t first) noexcept nogil


@cython.final
cdef class Chunker:
    cdef readonly tuple tags
    cdef dict _tag_numbers
    cdef uint8_t _major_tags[256]
    cdef int32_t _transitions[N_LABELS][N_LABELS]
    cdef uint64_t* _rows
    cdef uint32_t _row_mask

    cdef void describe(
        self, UnitWords words, Py_ssize_t index, str text, Py_ssize_t start, Py_ssize_t end,
        str tag,
    ) noexcept
    cpdef UnitWords describe_tokens(self, Tokens tokens)
    cdef void label(self, UnitWords words) noexcept nogil
    cpdef UnitWords label_tokens(self, Tokens tokens)
    cdef int unit_tag(self, UnitWords words, Py_ssize_t first, Py_ssize_t stop) noexcept nogil
    cdef uint64_t _row(self, uint32_t key) noexcept nogil
    cdef void _add_up(self, const uint32_t* keys, int n_keys, int32_t* scores) noexcept nogil
    cdef void _label_stretch(self, UnitWordC* first, UnitWordC* stop) noexcept nogil
