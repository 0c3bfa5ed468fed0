cimport cython
from libc.stdint cimport int32_t, uint8_t

from ...base.table cimport Table
from .sound_index cimport SoundIndex


cdef enum:
    WINDOW = 128        # the most kana that are decoded at once
    MAX_PIECE = 24


# The marks of a character. A known word is one that the analyzer found in its dictionary.
cdef enum:
    STARTS_KNOWN = 1    # only on a kana that can start a piece
    INSIDE_KNOWN = 2
    STARTS_PIECE = 4


cdef struct PieceC:
    int32_t start
    int32_t end
    int32_t word        # -1 if it is not listed
    float score
    bint is_joined


cdef struct RunC:
    const uint8_t* codes
    Py_ssize_t n_codes
    Py_ssize_t n_pieces
    int32_t word_at[WINDOW][MAX_PIECE + 1]      # by start and length
    float labels[WINDOW + 8][3]                 # F, L and S less M; kana k is at k + 4
    float before[WINDOW + 1]                    # the best score up to a place, and from it on
    float after[WINDOW + 1]
    int32_t last_start[WINDOW + 1]
    PieceC pieces[WINDOW * (MAX_PIECE + 1)]


@cython.final
cdef class Decoder:
    cdef Table _words, _variants, _ngrams, _joined
    cdef SoundIndex _sounds
    cdef int _presplit
    cdef const int32_t[::1] _profile_of, _first_english, _english
    cdef const float[:, ::1] _profiles, _unlisted, _joined_scores
    cdef const float[:, :, ::1] _ngram_scores, _presplit_scores
    cdef const float[:, :, :, ::1] _sound_scores
    cdef RunC _run

    cdef int _index_words(self, const uint8_t[::1] shared, const uint8_t[::1] tails) except -1
    cdef void mark_text(self, str text, Py_ssize_t first, Py_ssize_t stop, uint8_t* marks) noexcept
    cdef void _mark_codes(self, const uint8_t* codes, Py_ssize_t n_codes, uint8_t* marks) noexcept
    cdef void _decode(self, const uint8_t* codes, Py_ssize_t n_codes, uint8_t* marks) noexcept
    cdef void _find_words(self) noexcept
    cdef void _score_labels(self) noexcept
    cdef void _list_pieces(self, const uint8_t* marks) noexcept
    cdef void _add_joined(self, PieceC* piece) noexcept
    cdef void _add_sounds(self) noexcept
    cdef void _search(self) noexcept
