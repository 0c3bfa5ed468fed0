# A cell is what the lattice counts positions in: a character, a cluster in accurate mode, or a
# span that a constraint makes one token.

from libc.stdint cimport int32_t, uint8_t, uint32_t

cdef enum:
    FIRST_CELL = 3            # the cells before it are context for n-grams
    MAX_RUN = 255
    SPACE = 4                 # a rule of a cell, beside CUT and JOIN: the search skips it
    FORCED = 8


cdef struct Cell:
    int32_t offset            # in characters of the text
    uint32_t key
    uint32_t info             # char.bin's record
    int32_t first_match       # 0 if there is none
    uint32_t gram             # the character that the model's n-grams see
    int32_t forced_word
    uint8_t rules
    uint8_t type
    uint8_t run               # how many cells from here are akin, up to MAX_RUN
    int32_t boundary_cost
