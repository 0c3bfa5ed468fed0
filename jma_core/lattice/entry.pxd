cimport cython


@cython.final
@cython.no_gc
cdef class Entry:
    cdef readonly int id                 # its place in the Lexicon, or -1 if a stage made it up
    cdef readonly str feature            # MeCab's feature string
    cdef readonly str tag
    cdef readonly str pos_code
    cdef readonly str pos                # Universal POS out of context
    cdef readonly str lemma              # None: the token's own spelling
    cdef readonly str norm               # None: the token's own spelling
    cdef readonly str reading
    cdef readonly str pronunciation
    cdef readonly str lemma_reading
    cdef readonly str goshu
    cdef readonly str inflection_type
    cdef readonly str inflection_form
    cdef readonly bint is_unknown
    cdef readonly bint is_user
    cdef tuple _features
