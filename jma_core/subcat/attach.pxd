cimport cython
from libc.stdint cimport int32_t, uint32_t

from .phrases cimport PhraseC, Phrases


cdef inline uint32_t mix32(uint32_t a, uint32_t b) noexcept:
    cdef uint32_t mixed = (a ^ (a >> 15)) * 0x85EBCA6BU + b
    return mixed * 0x9E3779B1U


cdef inline uint32_t kana(Py_UCS4 character) noexcept:
    return <uint32_t>character if 0x3041 <= <uint32_t>character <= 0x3096 else 0


cdef inline uint32_t short_ending(const PhraseC* phrase) noexcept:
    return kana(phrase.last_char) << 4 | phrase.kind << 1 | phrase.has_comma


cdef inline uint32_t ending(const PhraseC* phrase) noexcept:
    return mix32(short_ending(phrase), kana(phrase.second_last_char))


cdef inline uint32_t marking(const PhraseC* phrase) noexcept:
    return (phrase.particle + 1) << 2 | phrase.has_topic << 1 | phrase.has_comma


cdef class CasePreferences:
    cdef double gain(self, Phrases found, int32_t case, int32_t verb) except? -1


@cython.final
cdef class Attacher:
    cdef const float[::1] _weights

    cpdef attach(self, Phrases found, CasePreferences preferences=*)
    cdef int _attach_one(
        self, Phrases found, int32_t case, int32_t stop, CasePreferences preferences
    ) except -1
