# A short word as the chunker sees it.

from libc.stdint cimport int32_t, uint8_t, uint32_t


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
    int32_t start              # in characters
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
